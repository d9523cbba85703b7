package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/** Keeps secrets on this machine unless TLS to an authenticated peer covers them, or the user has opted in. */
final class Cleartext {
    private static final String OPT_IN = "ClientBuilder.allowCleartextCredentials()";

    private Cleartext() {}

    /** Judges by the settings alone, with no look-up. Throws {@link IllegalArgumentException}. */
    static void check(Settings settings, URI endpoint, boolean secure) {
        Proxy proxy = settings.proxy;
        boolean proxyIsRemote = proxy != null && !isLoopback(proxy.host);
        if (proxyIsRemote && exposesProxyPassword(settings)) {
            throw new IllegalArgumentException("proxy " + proxy
                    + " is not on loopback and would get its password in clear; to accept that, call " + OPT_IN);
        }
        String secret = exposed(settings, endpoint, secure);
        if (secret != null && (proxyIsRemote || !isLoopback(Endpoints.host(endpoint)))) {
            throw new IllegalArgumentException("endpoint " + Endpoints.withoutQuery(endpoint)
                    + (proxyIsRemote ? " through proxy " + proxy : "") + " would carry " + secret + " off loopback "
                    + (secure ? "to a peer that is not authenticated; verify or pin it" : "in clear; use TLS")
                    + ", or call " + OPT_IN);
        }
    }

    /** {@link #check} took {@code localhost} at its word, but a hosts file or a name server can send it anywhere. */
    static void checkResolved(Settings settings, URI endpoint, boolean secure, InetAddress firstHop) {
        if (!firstHop.isLoopbackAddress()
                && (exposesProxyPassword(settings) || exposed(settings, endpoint, secure) != null)) {
            throw new LxException(
                    ErrorCode.CONNECTION_FAILED,
                    "localhost resolves to " + firstHop.getHostAddress()
                            + ", which is not loopback, so secrets go there only after " + OPT_IN);
        }
    }

    private static boolean exposesProxyPassword(Settings settings) {
        return !settings.allowCleartextCredentials && settings.proxy != null && settings.proxy.hasLogin();
    }

    /** The secret that someone on the path could read, if there is one and the user has not accepted that. */
    private static @Nullable String exposed(Settings settings, URI endpoint, boolean secure) {
        if (settings.allowCleartextCredentials
                || (secure && (settings.tls == null || settings.tls.authenticatesPeer()))) {
            return null;
        }
        if (settings.credentials != null) {
            return "credentials";
        }
        if (settings.wallet != null) {
            return "signed orders";
        }
        return endpoint.getRawQuery() == null ? null : "the URL's query";
    }

    private static boolean isLoopback(String host) {
        InetAddress literal = NetUtil.createInetAddressFromIpAddressString(host);
        return literal == null ? host.equalsIgnoreCase("localhost") : literal.isLoopbackAddress();
    }
}

package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.handler.proxy.HttpProxyHandler;
import io.netty.handler.proxy.ProxyHandler;
import io.netty.handler.proxy.Socks4ProxyHandler;
import io.netty.handler.proxy.Socks5ProxyHandler;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** Where a proxy is and how to log in to it. Immutable. No error repeats the URL, because it may hold a password. */
public final class Proxy {
    private static final String FORM = "proxy must be http://host:port, socks5://host:port or socks4a://host:port";
    private static final int MAX_SOCKS_TEXT = 255;

    private enum Kind {
        HTTP,
        SOCKS5,
        SOCKS4A
    }

    final String host;
    final int port;
    private final URI url;
    private final Kind kind;
    private final @Nullable String user;
    private final @Nullable String password;

    private Proxy(URI url, @Nullable String user, @Nullable String password) {
        this.url = url;
        this.host = Endpoints.host(url);
        this.port = url.getPort();
        this.user = user;
        this.password = password;
        this.kind = switch (Endpoints.scheme(url)) {
            case "http" -> Kind.HTTP;
            case "socks5", "socks5h" -> Kind.SOCKS5;
            case "socks4a" -> Kind.SOCKS4A;
            default -> throw new IllegalArgumentException(FORM);
        };
    }

    public static Proxy of(String text) {
        if (text.contains("@")) {
            throw new IllegalArgumentException(
                    "proxy must not hold a user or password; call proxy(url, user, password) instead");
        }
        URI url;
        try {
            url = new URI(text);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(FORM);
        }
        if (url.getScheme() == null
                || url.getHost() == null
                || url.getPort() < 1
                || url.getPort() > 0xFFFF
                || url.getRawPath().length() > 1
                || url.getRawQuery() != null
                || url.getRawFragment() != null) {
            throw new IllegalArgumentException(FORM);
        }
        return new Proxy(url, null, null);
    }

    public Proxy withLogin(String user, String password) {
        if (kind == Kind.SOCKS4A) {
            throw new IllegalArgumentException("proxy: socks4a has no passwords; use socks5");
        }
        if (user.isEmpty() || password.isEmpty()) {
            throw new IllegalArgumentException("proxy: the user and the password must not be empty");
        }
        if (kind == Kind.HTTP && user.contains(":")) {
            throw new IllegalArgumentException("proxy: an HTTP proxy's user must not hold a colon");
        }
        if (kind == Kind.SOCKS5 && !(fitsSocks(user) && fitsSocks(password))) {
            throw new IllegalArgumentException(
                    "proxy: a SOCKS5 user and password must each be at most 255 ASCII characters");
        }
        return new Proxy(url, user, password);
    }

    private static boolean fitsSocks(String text) {
        return text.length() <= MAX_SOCKS_TEXT && US_ASCII.newEncoder().canEncode(text);
    }

    boolean hasLogin() {
        return password != null;
    }

    ProxyHandler newHandler(InetSocketAddress address) {
        return switch (kind) {
            case HTTP -> hasLogin() ? new HttpProxyHandler(address, user, password) : new HttpProxyHandler(address);
            case SOCKS5 -> new Socks5ProxyHandler(address, user, password);
            case SOCKS4A -> new Socks4ProxyHandler(address);
        };
    }

    @Override
    public String toString() {
        return url.toString();
    }
}

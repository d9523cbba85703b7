package io.lxdesk.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;

/** Checks endpoint URLs. No error repeats a URL whole, because one may hold a token. */
public final class Endpoints {
    private Endpoints() {}

    public static URI parse(String url) {
        try {
            return new URI(url);
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("endpoint is not a URL: " + e.getReason() + " at index " + e.getIndex());
        }
    }

    public static URI check(URI url) {
        if (url.getScheme() == null || url.getHost() == null || url.getPort() > 0xFFFF) {
            throw new IllegalArgumentException(
                    "endpoint needs a scheme, a host and a valid port, as in wss://host/rpc/ws");
        }
        if (url.getRawUserInfo() != null) {
            throw new IllegalArgumentException("endpoint must not hold a user or password; set credentials instead");
        }
        return url;
    }

    static String scheme(URI url) {
        return url.getScheme().toLowerCase(Locale.ROOT);
    }

    /** The host, with no brackets around an IPv6 address. */
    static String host(URI url) {
        return url.getHost().replaceAll("^\\[|]$", "");
    }

    /** The URL as it may be shown. */
    static URI withoutQuery(URI url) {
        return URI.create(url.getScheme() + "://" + url.getRawAuthority() + url.getRawPath());
    }
}

package io.lxdesk.cli.web;

import com.sun.net.httpserver.Headers;
import java.util.regex.Pattern;

/** Keeps other sites' pages away from the console, and the console's page away from other sites. */
final class Guard {
    // Any port, since an SSH tunnel may have its own. A rebound DNS name is none of these.
    private static final Pattern LOOPBACK =
            Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1])(:[0-9]{1,5})?", Pattern.CASE_INSENSITIVE);
    // With no trusted type, the browser itself refuses to turn any string into markup.
    private static final String CONTENT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self';"
            + " img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
            + " require-trusted-types-for 'script'; trusted-types 'none'";

    private Guard() {}

    static void protect(Headers response) {
        response.set("Content-Security-Policy", CONTENT_POLICY);
        response.set("X-Content-Type-Options", "nosniff");
        response.set("Referrer-Policy", "same-origin");
        response.set("Cross-Origin-Opener-Policy", "same-origin");
        response.set("Cross-Origin-Resource-Policy", "same-origin");
        response.set("Cache-Control", "no-store");
    }

    static void check(Call call) {
        String host = call.header("Host");
        if (!LOOPBACK.matcher(host).matches()) {
            throw new Refusal(Refusal.FORBIDDEN, "the console answers only as localhost");
        }
        boolean changes = call.method().equals("POST");
        String origin = call.header("Origin");
        if ((changes || !origin.isEmpty()) && !origin.equalsIgnoreCase("http://" + host)) {
            throw new Refusal(Refusal.FORBIDDEN, "the console answers only its own page");
        }
        if (changes && !call.header("Content-Type").matches("application/json(;.*)?")) {
            throw new Refusal(Refusal.NOT_JSON, "the body must be application/json");
        }
    }
}

package io.lxdesk.cli.web;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The page's files, from the class path. They hold nothing of the desk's, so they need no login. */
final class Assets {
    private static final Pattern OWN = Pattern.compile("/([a-z][a-z0-9-]*\\.(js|css|svg))");
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final Map<String, String> NAMED = Map.of(
            "/", "page/index.html",
            "/lib/uplot.js", UPLOT + "uPlot.esm.js",
            "/lib/uplot.css", UPLOT + "uPlot.min.css");
    private static final Map<String, String> TYPES = Map.of(
            "html", "text/html; charset=utf-8",
            "js", "text/javascript; charset=utf-8",
            "css", "text/css; charset=utf-8",
            "svg", "image/svg+xml");

    private Assets() {}

    static void serve(Call call) throws IOException {
        Matcher own = OWN.matcher(call.path());
        String name = own.matches() ? "page/" + own.group(1) : NAMED.getOrDefault(call.path(), "");
        try (InputStream in = name.isEmpty() ? null : Assets.class.getResourceAsStream(name)) {
            if (in == null) {
                throw new Refusal(Refusal.NOT_FOUND, "this console has nothing at that address");
            }
            if (!List.of("GET", "HEAD").contains(call.method())) {
                throw new Refusal(Refusal.WRONG_METHOD, "that address takes GET");
            }
            String type = Objects.requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1)));
            call.send(200, type, in.readAllBytes());
        }
    }
}

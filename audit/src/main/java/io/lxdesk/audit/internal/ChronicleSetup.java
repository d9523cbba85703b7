package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What must be true before any Chronicle class loads. So this class must never refer to one. */
public final class ChronicleSetup {
    private static final Pattern FLAG = Pattern.compile("--add-(exports|opens)=java\\.base/([\\w.]+)=ALL-UNNAMED");

    private ChronicleSetup() {}

    /** Switches usage reporting off, and throws {@link IllegalStateException} if JVM flags are missing. */
    public static void require() {
        System.setProperty("chronicle.analytics.disable", "true");
        System.getProperties().putIfAbsent("chronicle.announcer.disable", "true");
        List<String> missing = flags().stream().filter(flag -> !isInForce(flag)).toList();
        if (!missing.isEmpty()) {
            throw new IllegalStateException("the audit journal needs these JVM flags: " + String.join(" ", missing));
        }
    }

    private static List<String> flags() {
        try (InputStream in =
                requireNonNull(ChronicleSetup.class.getResourceAsStream("/io/lxdesk/audit/jvm.options"))) {
            return new String(in.readAllBytes(), US_ASCII).lines().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isInForce(String flag) {
        Matcher parts = FLAG.matcher(flag);
        if (!parts.matches()) {
            throw new IllegalStateException("jvm.options has a line that is not understood: " + flag);
        }
        Module base = Object.class.getModule();
        Module ours = ChronicleSetup.class.getModule();
        return parts.group(1).equals("opens")
                ? base.isOpen(parts.group(2), ours)
                : base.isExported(parts.group(2), ours);
    }
}

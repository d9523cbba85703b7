package io.lxdesk.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Where a command's results and progress go, and its environment. Any thread may write to it. */
final class Console {
    // Line separators, and the marks that reverse the direction of text.
    private static final String LAYOUT = "\\x{2028}-\\x{202E}\\x{2066}-\\x{2069}";
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}" + LAYOUT + "]+");
    private static final Pattern RAW_IN_JSON = Pattern.compile("[\\x7F-\\x9F" + LAYOUT + "]");

    final PrintWriter out;
    final PrintWriter err;
    final Stop stop = new Stop();
    final Supplier<Output> output;
    private final Map<String, String> environment;
    private volatile boolean lostOutputExcused;

    Console(PrintWriter out, PrintWriter err, Map<String, String> environment) {
        this(out, err, environment, () -> Output.FILE);
    }

    Console(PrintWriter out, PrintWriter err, Map<String, String> environment, Supplier<Output> output) {
        this.output = output;
        this.out = out;
        this.err = err;
        this.environment = environment;
    }

    void result(String line) {
        write(out, line);
    }

    void json(JsonNode value) {
        jsonText(value.toPrettyString());
    }

    void jsonLine(String prefix, JsonNode value) {
        jsonText(prefix + value);
    }

    /** For output that has no end of its own, so that its reader's leaving is no failure. */
    void excuseLostOutput() {
        lostOutputExcused = true;
    }

    boolean hasLostOutput() {
        return out.checkError() && !lostOutputExcused;
    }

    /** Repeats an order's report on standard error if standard output has lost it. */
    void rescue(String report) {
        if (out.checkError()) {
            progress(report);
        }
    }

    void progress(String line) {
        write(err, line);
    }

    void error(String line) {
        write(err, "lxdesk: " + line);
    }

    /** An empty variable counts as unset. */
    Optional<String> variable(String name) {
        return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
    }

    /** Lines quote files and venues, which must not be able to start a new line or steer the terminal. */
    static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll(" ");
    }

    // JSON escapes only the control characters below the space, and a terminal obeys others too.
    void jsonText(String text) {
        out.println(RAW_IN_JSON
                .matcher(text)
                .replaceAll(raw -> "\\\\u%04X".formatted((int) raw.group().charAt(0))));
        out.flush();
    }

    private static void write(PrintWriter to, String line) {
        to.println(printable(line));
        to.flush();
    }
}

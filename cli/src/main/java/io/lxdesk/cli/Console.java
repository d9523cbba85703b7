package io.lxdesk.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Where a command's results and progress go, and its environment. Any thread may write to it. */
final class Console {
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]+");

    final PrintWriter out;
    final PrintWriter err;
    final Stop stop = new Stop();
    private final Map<String, String> environment;

    Console(PrintWriter out, PrintWriter err, Map<String, String> environment) {
        this.out = out;
        this.err = err;
        this.environment = environment;
    }

    void result(String line) {
        write(out, line);
    }

    void json(JsonNode value) {
        out.println(value.toPrettyString());
        out.flush();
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

    // Lines quote files and venues, which must not be able to start a new line or steer the terminal.
    private static void write(PrintWriter to, String line) {
        to.println(UNPRINTABLE.matcher(line).replaceAll(" "));
        to.flush();
    }
}

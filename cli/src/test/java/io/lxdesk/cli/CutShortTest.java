package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A command that is interrupted, or loses its output, still says what it sent. */
class CutShortTest extends Terminal {
    private static final String SUBMIT = "order submit @/orders.csv --config @/desk.yaml";

    private Stop stop = new Stop();

    @Test
    void aStopAfterTheFirstReportHoldsBackTheRest() throws IOException {
        try (Sandbox venue = externalVenue()) {
            Run run = runUntil("accepted", SUBMIT + " --json").exits(1);

            assertThat(run.json().findValuesAsText("outcome")).containsExactly("accepted", "refused", "refused");
            assertThat(run.err()).contains("1 accepted, 2 not sent; stopped at line 3.");
            assertThat(venue.orders()).hasSize(1);
        }
    }

    @Test
    void aStopWhileRateLimitedEndsTheAttempts() throws IOException {
        try (Sandbox venue = externalVenue()) {
            venue.faults().rateLimit("lx_placeOrder", Duration.ofSeconds(60));

            assertThat(runUntil("limiting the rate", SUBMIT).exits(1).err()).contains("3 not sent");
            assertThat(venue.orders()).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                SUBMIT,
                SUBMIT + " --json",
                "order place --symbol BTC-USD --side buy --price 50010 --quantity 0.1 --config @/desk.yaml"
            })
    void aLostReportMovesToStandardErrorAndNoMoreIsSent(String line) throws IOException {
        try (Sandbox venue = externalVenue()) {
            assertThat(runWithoutOutput(line).exits(4).err())
                    .contains("accepted: buy 0.1 BTC-USD at 50010: order ord-1");
            assertThat(venue.orders()).hasSize(1);
        }
    }

    @Test
    void anExportThatCannotBeWrittenFails() {
        run(SUBMIT).exits(0);

        runWithoutOutput("audit export @/audit").isOneLineSaying(1, "standard output could not be written");
    }

    private Run runWithoutOutput(String line) {
        PrintWriter closed = new PrintWriter(Writer.nullWriter());
        closed.close();
        StringWriter err = new StringWriter();
        return new Run(
                Main.run(new Console(closed, new PrintWriter(err), environment), words(line)), "", err.toString());
    }

    /** Asks for a stop as soon as either stream shows the text. */
    private Run runUntil(String text, String line) {
        StringWriter out = watchFor(text);
        StringWriter err = watchFor(text);
        Console console = new Console(new PrintWriter(out), new PrintWriter(err), environment);
        stop = console.stop;
        return new Run(Main.run(console, words(line)), out.toString(), err.toString());
    }

    private StringWriter watchFor(String text) {
        return new StringWriter() {
            @Override
            public void flush() {
                if (getBuffer().indexOf(text) >= 0) {
                    stop.request();
                }
            }
        };
    }
}

package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** A command that runs on a thread of its own until it ends or is closed, so that a test can act meanwhile. */
final class Background implements AutoCloseable {
    final StringWriter out = new StringWriter();
    final StringWriter err = new StringWriter();
    final Console console;
    private final CompletableFuture<Integer> exit = new CompletableFuture<>();
    private final Thread thread;

    Background(Terminal terminal, Output output, String line) {
        console = new Console(new PrintWriter(out), new PrintWriter(err), terminal.environment, () -> output);
        thread = new Thread(() -> exit.complete(Main.run(console, terminal.words(line))));
        thread.start();
    }

    /** Waits for text that comes after what has been printed so far, and after the action. */
    void shows(String text, Runnable action) {
        int from = out.getBuffer().length();
        action.run();
        awaitFrom(from, text);
    }

    void shows(String text) {
        awaitFrom(0, text);
    }

    private void awaitFrom(int from, String text) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .untilAsserted(() -> assertThat(out.toString().substring(from))
                        .as(err.toString())
                        .contains(text));
    }

    Terminal.Run end() {
        return new Terminal.Run(exit.join(), out.toString(), err.toString());
    }

    @Override
    public void close() {
        thread.interrupt();
        exit.join();
    }
}

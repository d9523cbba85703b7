package io.lxdesk.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;

/** Starts and stops the {@link Responder}. */
final class ResponderProcess implements AutoCloseable {
    final URI url;
    private final Process process;

    ResponderProcess() throws IOException {
        process = Children.java(Responder.class);
        String port = requireNonNull(process.inputReader(US_ASCII).readLine(), "the responder did not start");
        url = URI.create("ws://127.0.0.1:" + port + "/rpc/ws");
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}

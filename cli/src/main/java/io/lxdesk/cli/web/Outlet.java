package io.lxdesk.cli.web;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.ClosedByInterruptException;
import java.util.function.Supplier;

/** An answer on its way out. Each write has a deadline, so a caller may be slow but may not stall. */
final class Outlet extends OutputStream {
    private static final int PIECE = 1 << 14;

    private final HttpExchange exchange;
    private final Supplier<Deadline> deadlines;

    private interface Step {
        void run() throws IOException;
    }

    Outlet(HttpExchange exchange, Supplier<Deadline> deadlines) {
        this.exchange = exchange;
        this.deadlines = deadlines;
    }

    /** As {@link HttpExchange#sendResponseHeaders}. */
    void begin(int status, long length) throws IOException {
        inTime(() -> exchange.sendResponseHeaders(status, length));
    }

    @Override
    public void write(int octet) throws IOException {
        inTime(() -> exchange.getResponseBody().write(octet));
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        int end = offset + length;
        for (int next = offset; next < end; next += PIECE) {
            int from = next;
            inTime(() -> exchange.getResponseBody().write(bytes, from, Math.min(PIECE, end - from)));
        }
    }

    @Override
    public void flush() throws IOException {
        inTime(exchange.getResponseBody()::flush);
    }

    @Override
    public void close() throws IOException {
        inTime(exchange.getResponseBody()::close);
    }

    private void inTime(Step step) throws IOException {
        Deadline deadline = deadlines.get();
        try {
            step.run();
        } catch (ClosedByInterruptException e) {
            throw new IOException("the download had stalled", e);
        } finally {
            deadline.end();
        }
    }
}

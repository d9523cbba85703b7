package io.lxdesk.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;

/** A bar on standard error that is redrawn in place. Short work shows none. One thread uses it. */
final class ProgressBar implements DoubleConsumer, AutoCloseable {
    private static final int WIDTH = 30;
    private static final long REDRAW_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private final PrintWriter err;
    private final boolean wanted;
    private final long startNs = System.nanoTime();
    private long drawnNs;
    private int drawn;

    ProgressBar(PrintWriter err, boolean forced) {
        this.err = err;
        this.wanted = forced || Output.errorIsTerminal();
        this.drawnNs = forced ? startNs - REDRAW_NS : startNs;
    }

    @Override
    public void accept(double done) {
        long now = System.nanoTime();
        if (!wanted || now - drawnNs < REDRAW_NS) {
            return;
        }
        drawnNs = now;
        int filled = (int) (done * WIDTH);
        long secondsLeft = (long) Math.ceil((now - startNs) / 1e9 * (1 - done) / Math.max(done, 1e-6));
        draw("[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + (int) (done * 100) + "%, " + secondsLeft
                + " s left");
    }

    private void draw(String text) {
        err.print("\r" + text + " ".repeat(Math.max(0, drawn - text.length())) + (text.isEmpty() ? "\r" : ""));
        err.flush();
        drawn = text.length();
    }

    /** Clears the line, for what is printed next. */
    @Override
    public void close() {
        if (drawn > 0) {
            draw("");
        }
    }
}

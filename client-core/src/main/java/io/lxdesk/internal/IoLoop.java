package io.lxdesk.internal;

import io.netty.channel.EventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.SingleThreadIoEventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** One event loop, run by a thread of its own or by the caller, and the batching of its writes. */
final class IoLoop {
    private static final long TICK_MS = 5;

    final EventLoop events;
    private final List<Wire> unflushed = new ArrayList<>();
    private boolean batching;
    private boolean polling;

    IoLoop(boolean callerDriven, ThreadFactory threads) {
        IoHandlerFactory handlers = Sockets.handlers();
        this.events = callerDriven
                ? new ManualIoEventLoop(Thread.currentThread(), handlers)
                : new SingleThreadIoEventLoop(null, threads, handlers);
    }

    /** Every deadline is checked from this tick, against the injected clock. */
    void startTicking(Runnable tick) {
        events.scheduleWithFixedDelay(tick, TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    }

    /** Returns false if the loop has stopped. */
    boolean tryExecute(Runnable task) {
        try {
            events.execute(task);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    /** Holds writes back until {@link #endBatch}, so that all that one read or one drain causes goes out together. */
    void beginBatch() {
        batching = true;
    }

    void endBatch() {
        batching = false;
        while (!unflushed.isEmpty()) {
            unflushed.remove(unflushed.size() - 1).flush();
        }
    }

    void flushSoon(Wire wire) {
        if (!batching) {
            wire.flush();
        } else if (!unflushed.contains(wire)) {
            unflushed.add(wire);
        }
    }

    /** Whether the current thread is the one that drives this loop in caller-driven mode. */
    boolean isDrivenByCaller() {
        return events instanceof ManualIoEventLoop && events.inEventLoop();
    }

    /** Whether the driving thread is inside {@link #poll}, and so in a callback. */
    boolean isPolling() {
        return polling;
    }

    /** Runs the loop once on the driving thread. With {@code wait}, it sleeps until there is work or a tick. */
    int poll(boolean wait) {
        ManualIoEventLoop manual = (ManualIoEventLoop) events;
        polling = true;
        try {
            return wait ? manual.run(TimeUnit.MILLISECONDS.toNanos(TICK_MS)) : manual.runNow();
        } finally {
            polling = false;
        }
    }

    void stop() {
        events.shutdownGracefully(0, 0, TimeUnit.MILLISECONDS);
    }
}

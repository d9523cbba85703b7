package io.lxdesk.internal;

import java.util.stream.Stream;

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

    /** Up to this many sockets, reading each is quicker than asking the kernel which to read and then reading it. */
    private static final int MAX_SCANNED = 4;

    /** While sockets are scanned, Netty still gets a turn this often, for its timers and to notice a closed socket. */
    private static final long TURN_NS = TimeUnit.MICROSECONDS.toNanos(200);

    final EventLoop events;
    private final List<Wire> unflushed = new ArrayList<>();
    private final List<Wire> wires = new ArrayList<>();
    private volatile boolean tasksWaiting;
    private long lastTurnNs = System.nanoTime() - TURN_NS;
    private boolean batching;
    private boolean polling;

    private IoLoop(boolean callerDriven, ThreadFactory threads) {
        IoHandlerFactory handlers = Sockets.handlers();
        this.events = callerDriven
                ? new ManualIoEventLoop(Thread.currentThread(), handlers)
                : new SingleThreadIoEventLoop(null, threads, handlers);
    }

    static List<IoLoop> create(Parts parts, int count) {
    ThreadFactory threads = parts.threads.factory("io");
    return Stream.generate(() -> new IoLoop(parts.settings.callerDriven, threads)).limit(count).toList();
}

String transport() {
    return Sockets.name();
}

/** Every deadline is checked from this tick, against the injected clock. */
    void startTicking(Runnable tick) {
        events.scheduleWithFixedDelay(tick, TICK_MS, TICK_MS, TimeUnit.MILLISECONDS);
    }

    /** Returns false if the loop has stopped. */
    boolean tryExecute(Runnable task) {
        try {
            events.execute(task);
            tasksWaiting = true;
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    void add(Wire wire) {
        wires.add(wire);
    }

    void remove(Wire wire) {
        wires.remove(wire);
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
            long nowNs = System.nanoTime();
            if (!wait && !tasksWaiting && nowNs - lastTurnNs < TURN_NS && canScan()) {
                return scan();
            }
            tasksWaiting = false;
            lastTurnNs = nowNs;
            return wait ? manual.run(TimeUnit.MILLISECONDS.toNanos(TICK_MS)) : manual.runNow();
        } finally {
            polling = false;
        }
    }

    private boolean canScan() {
        boolean all = !wires.isEmpty() && wires.size() <= MAX_SCANNED;
        for (int i = 0; all && i < wires.size(); i++) {
            all = wires.get(i).needsNoPipeline();
        }
        return all;
    }

    private int scan() {
        int work = 0;
        for (int i = 0; i < wires.size(); i++) {
            work += wires.get(i).readNow() ? 1 : 0;
        }
        return work;
    }

    void stop() {
        events.shutdownGracefully(0, 0, TimeUnit.MILLISECONDS);
    }
}

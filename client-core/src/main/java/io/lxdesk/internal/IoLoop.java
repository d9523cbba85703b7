package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.IdleStrategy;
import io.lxdesk.LxException;
import io.lxdesk.SocketApi;
import io.netty.channel.EventLoop;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.ManualIoEventLoop;
import io.netty.channel.SingleThreadIoEventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** One event loop, run by a thread of its own or by the caller, and the batching of its writes. */
final class IoLoop {
    static final long TICK_MS = 5;

    /** Up to this many sockets, reading each is quicker than asking the kernel which to read and then reading it. */
    private static final int MAX_SCANNED = 4;

    /** While sockets are scanned, Netty still gets a turn this often, for its timers and to notice a closed socket. */
    private static final long TURN_NS = TimeUnit.MICROSECONDS.toNanos(200);

    final EventLoop events;
    final Sockets sockets;
    private final List<Wire> unflushed = new ArrayList<>();
    private final List<Wire> wires = new ArrayList<>();
    private volatile boolean tasksWaiting;
    private long lastTurnNs = System.nanoTime() - TURN_NS;
    private boolean batching;
    private boolean polling;

    private IoLoop(Settings settings, Sockets sockets, ThreadFactory threads) {
        IoHandlerFactory handlers = sockets.handlers();
        this.sockets = sockets;
        if (settings.callerDriven) {
            this.events = new ManualIoEventLoop(Thread.currentThread(), handlers);
        } else if (settings.idleStrategy == IdleStrategy.BLOCK) {
            this.events = new SingleThreadIoEventLoop(null, threads, handlers);
        } else {
            this.events = new SpinningLoop(threads, handlers, settings.idleStrategy, this::scanBetweenTurns);
        }
    }

    static List<IoLoop> create(Parts parts, int count) {
        SocketApi wanted = parts.settings.socketApi;
        ThreadFactory threads = parts.threads.factory("io");
        try {
            return create(parts, count, Sockets.of(wanted), threads);
        } catch (RuntimeException | LinkageError e) {
            // Trying is the only sure test: the kernel may offer io_uring and still refuse the memory for a ring.
            Sockets instead = Sockets.of(SocketApi.AUTOMATIC);
            if (wanted == SocketApi.AUTOMATIC || wanted.name().equals(instead.name())) {
                throw e;
            }
            parts.listeners.error(new LxException(
                    ErrorCode.INTERNAL_ERROR,
                    "socketApi " + wanted + " is not available, so the client runs on " + instead.label() + ": "
                            + Objects.requireNonNullElse(e.getCause(), e),
                    e));
            return create(parts, count, instead, threads);
        }
    }

    private static List<IoLoop> create(Parts parts, int count, Sockets sockets, ThreadFactory threads) {
        List<Integer> cpus = parts.settings.cpuAffinity;
        List<IoLoop> loops = new ArrayList<>();
        try {
            for (int i = 0; i < count; i++) {
                ThreadFactory own = cpus.isEmpty() ? threads : Pinning.to(cpus.get(i), threads, parts.listeners);
                loops.add(new IoLoop(parts.settings, sockets, own));
            }
        } catch (RuntimeException e) {
            loops.forEach(IoLoop::stop);
            throw e;
        }
        return List.copyOf(loops);
    }

    String transport() {
        return sockets.label();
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

    private int scanBetweenTurns() {
        long nowNs = System.nanoTime();
        if (nowNs - lastTurnNs < TURN_NS && canScan()) {
            return scan();
        }
        lastTurnNs = nowNs;
        return SpinningLoop.NOT_SCANNED;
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

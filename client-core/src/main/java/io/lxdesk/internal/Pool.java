package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.PoolStatus;
import io.lxdesk.Routing;
import io.lxdesk.SendResult;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The connections and their event loops, and the choice among them. Any thread may use it. */
final class Pool {
    private final Parts parts;
    private final List<IoLoop> loops;
    private final Connection[] connections;
    private final AtomicInteger turn = new AtomicInteger();
    private final AtomicBoolean rotating = new AtomicBoolean();
    private volatile Routing routing;
    private volatile boolean started;
    private volatile boolean closed;

    Pool(Parts parts) {
        this.parts = parts;
        this.routing = parts.settings.routing;
        List<Dialer> dialers = parts.venue.slots().stream()
                .map(endpoint -> new Dialer(parts, endpoint))
                .toList();
        this.loops = IoLoop.create(parts, Math.min(parts.settings.ioThreads, dialers.size()));
        this.connections = new Connection[dialers.size()];
        Arrays.setAll(connections, i -> new Connection(i, parts, dialers.get(i), loops.get(i % loops.size())));
    }

    /** Completes when every first attempt has ended; it fails if all of them did. */
    CompletableFuture<Pool> start(LongConsumer firstLoopTick) {
        for (int i = 0; i < loops.size(); i++) {
            int loop = i;
            loops.get(i).startTicking(() -> tick(loop, firstLoopTick));
        }
        Arrays.stream(connections).forEach(Connection::start);
        CompletableFuture<?>[] attempts =
                Arrays.stream(connections).map(c -> c.firstAttempt).toArray(CompletableFuture<?>[]::new);
        return CompletableFuture.allOf(attempts).handle((all, failure) -> {
            started = true;
            if (Arrays.stream(attempts).allMatch(CompletableFuture::isCompletedExceptionally)) {
                attempts[0].join();
            }
            return this;
        });
    }

    private void tick(int loop, LongConsumer firstLoopTick) {
        // An exception would cancel the tick for good, and every timeout with it.
        try {
            long nowNs = parts.nowNs();
            for (int i = loop; i < connections.length; i += loops.size()) {
                connections[i].tick(nowNs, routing == Routing.LOWEST_LATENCY);
            }
            if (loop == 0) {
                parts.workers.tick(nowNs);
                parts.login.tick(nowNs);
                firstLoopTick.accept(nowNs);
            }
        } catch (Throwable e) {
            parts.listeners.error(new LxException(ErrorCode.INTERNAL_ERROR, "the timer failed: " + e, e));
        }
    }

    /** Returns null if no connection can take the request; {@link #whyNoRoom} says why. */
    @Nullable
    Connection route(String symbol, boolean urgent) {
        if (closed) {
            return null;
        }
        Routing now = routing;
        if (now == Routing.SYMBOL_AFFINITY && !symbol.isEmpty()) {
            // A backed-up connection keeps its symbols: moving one would let its requests overtake each other.
            Connection home = firstFrom(symbol.hashCode(), true);
            return home != null && home.takes(urgent) ? home : null;
        }
        Connection chosen = now == Routing.LOWEST_LATENCY ? fastest() : nextInTurn();
        return chosen == null && urgent ? firstFrom(0, true) : chosen;
    }

    /** A call about an order that is still on its way takes that order's connection, for as long as it is up. */
    @Nullable
    Connection route(Call call, boolean urgent) {
        Connection follow = call.follow;
        if (closed || follow == null || !follow.isReady()) {
            return route(call.symbol, urgent);
        }
        return follow.takes(urgent) ? follow : null;
    }

    private @Nullable Connection nextInTurn() {
        // Taking a turn for each connection passed over keeps the load even on those that are up.
        for (int tries = 1; tries < connections.length; tries++) {
            Connection connection = connections[Math.floorMod(turn.getAndIncrement(), connections.length)];
            if (connection.takes(false)) {
                return connection;
            }
        }
        return firstFrom(connections.length == 1 ? 0 : turn.getAndIncrement(), false);
    }

    private @Nullable Connection firstFrom(int start, boolean urgent) {
        int at = start == 0 ? 0 : Math.floorMod(start, connections.length);
        for (int i = 0; i < connections.length; i++) {
            Connection connection = connections[at];
            at = at + 1 == connections.length ? 0 : at + 1;
            if (connection.takes(urgent)) {
                return connection;
            }
        }
        return null;
    }

    private @Nullable Connection fastest() {
        Connection best = null;
        for (Connection connection : connections) {
            if (connection.takes(false) && (best == null || connection.latencyNs() < best.latencyNs())) {
                best = connection;
            }
        }
        return best;
    }

    boolean hasRoom() {
        return !closed && firstFrom(0, false) != null;
    }

    SendResult whyNoRoom() {
        if (closed) {
            return SendResult.CLOSED;
        }
        return firstFrom(0, true) == null ? SendResult.NOT_CONNECTED : SendResult.BACK_PRESSURED;
    }

    /** Runs the task here if the I/O threads have stopped. */
    void runOnIoThread(Runnable task) {
        AtomicBoolean claimed = new AtomicBoolean();
        Runnable once = () -> {
            if (!claimed.getAndSet(true)) {
                task.run();
            }
        };
        // A loop that is stopping, or has stopped, may accept a task and never run it.
        if (!firstLoop().tryExecute(once) || firstLoop().events.isShuttingDown()) {
            once.run();
        }
    }

    /** The only loop, in caller-driven mode. */
    IoLoop firstLoop() {
        return loops.get(0);
    }

    void setRouting(Routing value) {
        routing = requireNonNull(value);
    }

    PoolStatus status() {
        return new PoolStatus(
                Arrays.stream(connections).map(Connection::info).toList(),
                parts.calls.pending(),
                routing,
                firstLoop().transport());
    }

    /** Completes once a connection has taken the credentials and the others have answered, or at once if none is up. */
    CompletableFuture<Void> rotate(Credentials credentials) {
        if (closed) {
            return CompletableFuture.failedFuture(SendResult.CLOSED.toException());
        }
        // Otherwise the older credentials could be the last to be accepted.
        if (rotating.getAndSet(true)) {
            return CompletableFuture.failedFuture(
                    new LxException(ErrorCode.BACK_PRESSURE, "another rotation is pending"));
        }
        List<CompletableFuture<Credentials>> logins = Arrays.stream(connections)
                .filter(Connection::isReady)
                .map(connection -> connection.logInAgain(credentials))
                .toList();
        return Futures.unwrapped(CompletableFuture.allOf(logins.toArray(CompletableFuture<?>[]::new))
                .handle((done, failure) -> {
                    if (logins.isEmpty()) {
                        parts.login.set(credentials);
                    }
                    rotating.set(false);
                    if (!logins.isEmpty() && logins.stream().allMatch(CompletableFuture::isCompletedExceptionally)) {
                        logins.get(0).join();
                    }
                    Arrays.stream(connections).forEach(Connection::revive);
                    return null;
                }));
    }

    boolean hasOneThread() {
        return loops.size() == 1;
    }

    /** Whether every connection has made its first attempt. */
    boolean hasStarted() {
        return started;
    }

    boolean isClosed() {
        return closed;
    }

    /** Begins the shutdown and returns. {@code last} runs once every call has ended. */
    void close(Runnable last) {
        synchronized (this) {
            if (closed) {
                return;
            }
            closed = true;
        }
        parts.workers.close();
        Arrays.stream(connections).forEach(connection -> connection.close(parts.settings.requestTimeout));
        CompletableFuture.allOf(Arrays.stream(connections).map(c -> c.closed).toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> {
                    loops.forEach(IoLoop::stop);
                    last.run();
                });
    }
}

package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.protocol.Abort;
import io.lxdesk.threshold.internal.protocol.Envelope;
import io.lxdesk.threshold.internal.protocol.Protocol;
import io.lxdesk.threshold.internal.protocol.Session;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/**
 * The protocol sessions that are running, and messages that came before their session began. Any thread may call it.
 */
final class Exchanges {
    private static final int MAX_EARLY_MESSAGES = 1024;
    private static final int MAX_EARLY_BYTES = 32 << 20;

    private final Peers peers;
    private final NodeMetrics metrics;
    private final LongSupplier nanoClock;
    private final Map<ByteBuffer, Exchange<?>> running = new ConcurrentHashMap<>();

    /** Bounded for each sender, so that one cannot push out another's. */
    private final Map<Integer, Deque<Early>> early = new HashMap<>();

    private record Early(Envelope message, long arrivedNs) {}

    /**
     * How one session is run.
     *
     * @param stillValid throws if the key has changed so that the session must end
     * @param onRound hears of each round before its messages go
     */
    record Rules(
            Executor workers,
            Duration timeout,
            CompletableFuture<?> cancelled,
            Runnable stillValid,
            IntConsumer onRound) {}

    Exchanges(Peers peers, NodeMetrics metrics, LongSupplier nanoClock) {
        this.peers = peers;
        this.metrics = metrics;
        this.nanoClock = nanoClock;
    }

    /** Called on a worker. The result is completed on one too, unless the session fails. */
    <T> CompletableFuture<T> run(Protocol<T> protocol, Rules rules) {
        Exchange<T> exchange = new Exchange<>(protocol, rules);
        synchronized (this) {
            if (running.putIfAbsent(exchange.id, exchange) != null) {
                protocol.wipe();
                throw new Refusal(ErrorCode.INVALID_REQUEST, "that session is already running");
            }
        }
        exchange.result.whenComplete((value, failure) -> exchange.end(failure != null));
        rules.cancelled().thenRun(() -> exchange.fail(new Abort("the client gave up")));
        takeEarly(exchange.id).forEach(exchange::offer);
        exchange.advance();
        return exchange.result;
    }

    private synchronized List<Envelope> takeEarly(ByteBuffer id) {
        List<Envelope> found = new ArrayList<>();
        early.values()
                .forEach(queue -> queue.removeIf(waiting ->
                        id.equals(ByteBuffer.wrap(waiting.message.sessionId())) && found.add(waiting.message)));
        return found;
    }

    /** {@code peer} is whom the link has authenticated. */
    void receive(int peer, Envelope message) {
        if (message.from() != peer) {
            return;
        }
        metrics.bytesReceived.add(message.body().length);
        Exchange<?> exchange;
        synchronized (this) {
            exchange = running.get(ByteBuffer.wrap(message.sessionId()));
            if (exchange == null) {
                Deque<Early> queue = early.computeIfAbsent(peer, id -> new ArrayDeque<>());
                queue.add(new Early(message, nanoClock.getAsLong()));
                long bytes = queue.stream()
                        .mapToLong(waiting -> waiting.message.body().length)
                        .sum();
                while (queue.size() > MAX_EARLY_MESSAGES || bytes > MAX_EARLY_BYTES) {
                    bytes -= queue.remove().message.body().length;
                }
                return;
            }
        }
        if (exchange.offer(message)) {
            exchange.later(exchange::advance);
        }
    }

    void peerLost(int peer) {
        running.values().stream()
                .filter(exchange -> exchange.protocol.peers().contains(peer))
                .forEach(exchange -> exchange.fail(new Abort("the link to node " + peer + " was lost")));
    }

    /** Ends the sessions that a ban or a new epoch has overtaken. */
    void recheck() {
        running.values().forEach(Exchange::isStillValid);
    }

    void expire(Duration earlyLifetime) {
        long nowNs = nanoClock.getAsLong();
        synchronized (this) {
            early.values()
                    .forEach(queue -> queue.removeIf(waiting -> nowNs - waiting.arrivedNs > earlyLifetime.toNanos()));
        }
        running.values().stream()
                .filter(exchange ->
                        nowNs - exchange.startNs > exchange.rules.timeout().toNanos())
                .forEach(exchange -> exchange.fail(
                        new Refusal(ErrorCode.SIGNING_TIMEOUT, "the other nodes did not answer in time")));
    }

    private final class Exchange<T> {
        final CompletableFuture<T> result = new CompletableFuture<>();
        final long startNs = nanoClock.getAsLong();
        final Protocol<T> protocol;
        final Rules rules;
        final ByteBuffer id;
        private final Session<T> session;
        private int announced;

        Exchange(Protocol<T> protocol, Rules rules) {
            this.protocol = protocol;
            this.rules = rules;
            this.id = ByteBuffer.wrap(protocol.sessionId());
            this.session = new Session<>(protocol);
        }

        boolean offer(Envelope message) {
            try {
                return session.offer(message);
            } catch (Abort e) {
                fail(e);
                return false;
            }
        }

        boolean isStillValid() {
            try {
                rules.stillValid().run();
            } catch (RuntimeException e) {
                fail(e);
            }
            return !result.isDone();
        }

        void advance() {
            try {
                if (isStillValid()) {
                    session.advance(this::send);
                    T value = session.result();
                    // It may have timed out or been called off during the last round.
                    if (value != null && !result.complete(value) && result.isCompletedExceptionally()) {
                        protocol.discard(value);
                    }
                }
            } catch (Throwable e) {
                fail(e);
            }
        }

        // Called under the session's lock.
        private void send(Envelope message) {
            if (message.round() > announced) {
                announced = message.round();
                rules.onRound().accept(announced);
            }
            metrics.bytesSent.add(message.body().length);
            transmit(message).exceptionally(failure -> {
                fail(new Abort(
                        "node " + message.to() + " is " + Refusal.of(failure).getMessage()));
                return null;
            });
        }

        private CompletableFuture<Void> transmit(Envelope message) {
            Out out = new Out();
            message.write(out);
            Arrays.fill(message.body(), (byte) 0);
            return peers.send(message.to(), new Frame(Frame.Type.ENVELOPE, 0, out.toBytes()));
        }

        void fail(Throwable why) {
            result.completeExceptionally(why);
        }

        void end(boolean failed) {
            running.remove(id);
            if (failed) {
                later(() -> {
                    session.end();
                    protocol.peers()
                            .forEach(peer -> transmit(new Envelope(
                                    protocol.sessionId(), Envelope.GAVE_UP, protocol.self(), peer, new byte[0])));
                });
            }
        }

        void later(Runnable task) {
            try {
                rules.workers().execute(task);
            } catch (RejectedExecutionException stopping) {
                fail(stopping);
                session.end();
            }
        }
    }
}

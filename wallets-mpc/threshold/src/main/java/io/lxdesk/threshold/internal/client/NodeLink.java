package io.lxdesk.threshold.internal.client;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.Link;
import io.lxdesk.threshold.internal.net.Network;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The connection to one node, made when it is first needed and again after a loss. Any thread may call it. */
final class NodeLink {
    private final Cluster.Node node;
    private final Network network;
    private final String apiKey;
    private final Duration timeout;
    private final AtomicInteger numbers = new AtomicInteger();
    private volatile @Nullable CompletableFuture<Connection> connection;

    /** The API key is empty for a client that is known by its identity. */
    NodeLink(Cluster.Node node, Network network, String apiKey, Duration timeout) {
        this.node = node;
        this.network = network;
        this.apiKey = apiKey;
        this.timeout = timeout;
    }

    /** A request. Completing {@code cancelled} asks the node to stop; completing the answer forgets the call. */
    @SuppressWarnings("ArrayRecordComponent") // It only carries them.
    record Request(Frame.Type type, byte[] body, CompletableFuture<?> cancelled) {}

    CompletableFuture<byte[]> call(Request request, Consumer<String> progress) {
        CompletableFuture<byte[]> answer = new CompletableFuture<>();
        connect().whenComplete((open, failure) -> {
            if (failure != null) {
                answer.completeExceptionally(failure);
            } else if (request.cancelled().isDone()) {
                answer.completeExceptionally(new Refusal(ErrorCode.SIGNING_FAILED, "it was not asked"));
            } else {
                open.send(request, answer, progress);
            }
        });
        return answer;
    }

    /** Whether it is logged in now. It takes no lock. */
    boolean isOpen() {
        CompletableFuture<Connection> last = connection;
        return last != null
                && last.isDone()
                && !last.isCompletedExceptionally()
                && !last.join().link.closed.isDone();
    }

    private synchronized CompletableFuture<Connection> connect() {
        if (connection == null || (connection.isDone() && !isOpen())) {
            connection = network.dial(node).thenCompose(link -> {
                Connection open = new Connection(link);
                CompletableFuture<byte[]> login = new CompletableFuture<>();
                open.send(
                        new Request(Frame.Type.LOGIN, new Out().text(apiKey).toBytes(), new CompletableFuture<>()),
                        login,
                        text -> {});
                // Without a limit, calls would pile up for good behind a login that is never answered.
                login.copy().orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS).exceptionally(failure -> {
                    link.close("it did not accept the login in time");
                    return null;
                });
                return login.thenApply(answer -> open);
            });
        }
        return connection;
    }

    /** Drops a connection that has gone silent, which may be to a host that no longer exists. */
    synchronized void reset() {
        if (connection != null && connection.isDone()) {
            connection.thenAccept(open -> open.link.close("it stopped answering"));
        }
    }

    private final class Connection {
        private record Waiting(CompletableFuture<byte[]> answer, Consumer<String> progress) {}

        private final Link link;
        private final Map<Integer, Waiting> calls = new ConcurrentHashMap<>();

        Connection(Link link) {
            this.link = link;
            link.onFrame(this::onFrame);
            link.closed.thenAccept(
                    why -> calls.values().forEach(call -> call.answer.completeExceptionally(new IOException(why))));
        }

        void send(Request request, CompletableFuture<byte[]> answer, Consumer<String> progress) {
            int number = numbers.incrementAndGet();
            calls.put(number, new Waiting(answer, progress));
            answer.whenComplete((body, failure) -> calls.remove(number));
            link.send(new Frame(request.type(), number, request.body()));
            request.cancelled().thenRun(() -> {
                if (!answer.isDone()) {
                    link.send(new Frame(Frame.Type.CANCEL, number, new byte[0]));
                }
            });
            if (link.closed.isDone()) {
                answer.completeExceptionally(new IOException(link.closed.join()));
            }
        }

        private void onFrame(Frame frame) {
            Waiting call = calls.get(frame.call());
            if (call == null) {
                return;
            }
            switch (frame.type()) {
                case OK -> call.answer.complete(frame.body());
                case PROGRESS -> call.progress.accept(Refusal.printable(In.read(frame.body(), In::text)));
                case REFUSED -> call.answer.completeExceptionally(In.read(frame.body(), Refusal::read));
                default -> link.close("it sent a " + frame.type() + " frame to a client");
            }
        }
    }
}

package io.lxdesk.threshold.internal.client;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.net.Network;
import io.lxdesk.threshold.internal.protocol.Abort;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The links to a cluster's nodes, and calls to several at once. Any thread may call it; the calls block. */
public final class Nodes implements AutoCloseable {
    /** How long the other nodes get to say what they saw, once one has failed or enough have answered. */
    private static final Duration GRACE = Duration.ofMillis(250);

    final Cluster cluster;
    final Duration timeout;
    private final Consumer<LxException> listener;
    private final Network network;
    private final Map<Integer, NodeLink> links = new TreeMap<>();
    private final Probes probes;
    private volatile boolean closed;

    public Nodes(
            Cluster cluster,
            @Nullable IdentityKey identity,
            String apiKey,
            Duration timeout,
            Consumer<LxException> listener) {
        this.cluster = cluster;
        this.timeout = timeout;
        this.listener = listener;
        this.network = new Network("signers-io", identity);
        cluster.nodes().forEach(node -> links.put(node.id(), new NodeLink(node, network, apiKey, timeout)));
        this.probes = new Probes(links, timeout);
    }

    /** It does not block. */
    public void reportHealth(MeterSink sink) {
        probes.report(sink);
    }

    /** Tells the user of a fault that was, or may yet be, worked round. */
    void report(LxException fault) {
        try {
            listener.accept(fault);
        } catch (RuntimeException e) {
            // A listener's own fault must not stop the signing.
        }
    }

    /** Asks each of these nodes, and needs them all. The first failure calls the others off. */
    SortedMap<Integer, byte[]> askAll(
            List<Integer> ids, Frame.Type type, byte[] body, Patience patience, BiConsumer<Integer, String> progress) {
        CompletableFuture<Void> callOff = new CompletableFuture<>();
        Map<Integer, CompletableFuture<byte[]>> answers = ask(ids, new NodeLink.Request(type, body, callOff), progress);
        answers.values()
                .forEach(answer -> answer.exceptionally(failure -> {
                    callOff.complete(null);
                    return null;
                }));
        CompletableFuture<?> all = allOf(answers);
        boolean inTime = patience.await(CompletableFuture.anyOf(all, callOff));
        if (all.isDone() && !all.isCompletedExceptionally()) {
            SortedMap<Integer, byte[]> bodies = new TreeMap<>();
            answers.forEach((id, answer) -> bodies.put(id, answer.join()));
            return bodies;
        }
        List<Integer> silent = ids.stream()
                .filter(id -> !requireNonNull(answers.get(id)).isDone())
                .toList();
        callOff.complete(null);
        Patience.of(GRACE).await(all);
        List<NodeFailure> failures = new ArrayList<>();
        // A node that was only waiting for another has answered the call-off by now.
        List<Integer> mute = new ArrayList<>();
        answers.forEach((id, answer) -> {
            if (answer.cancel(false)) {
                mute.add(id);
            } else if (answer.isCompletedExceptionally()) {
                failures.add(new NodeFailure(id, refusalOf(answer)));
            }
        });
        requireOpen();
        if (!inTime) {
            failures.add(
                    0,
                    mute.isEmpty()
                            ? new NodeFailure(
                                    0,
                                    new Refusal(
                                            ErrorCode.SIGNING_TIMEOUT, "nodes " + silent + " did not answer in time"))
                            : new NodeFailure(
                                    mute.get(0), new Refusal(ErrorCode.SIGNING_TIMEOUT, "it did not answer in time")));
        }
        throw Collections.max(failures, Comparator.comparingInt(NodeFailure::weight));
    }

    /** Sends to each of these nodes, and waits a while for them, whatever they answer. */
    void tell(Collection<Integer> ids, Frame.Type type, byte[] body) {
        Map<Integer, CompletableFuture<byte[]>> answers =
                ask(ids, new NodeLink.Request(type, body, new CompletableFuture<>()), (id, text) -> {});
        Patience.of(timeout).await(allOf(answers));
        answers.values().forEach(answer -> answer.cancel(false));
    }

    /** Asks every node about a key, or about all for an empty id. */
    Survey survey(String keyId) {
        return survey(keyId, Patience.of(Patience.LONGEST), survey -> false);
    }

    /** Stops waiting for the rest once it has enough. A node that lets the whole timeout pass is dialled anew. */
    Survey survey(String keyId, Patience patience, Predicate<Survey> enough) {
        Map<Integer, CompletableFuture<byte[]>> answers = ask(
                links.keySet(),
                new NodeLink.Request(Frame.Type.STATUS, new Out().text(keyId).toBytes(), new CompletableFuture<>()),
                (id, text) -> {});
        CompletableFuture<?> all = allOf(answers);
        Patience limit = patience.atMost(timeout);
        Survey survey;
        boolean complete;
        do {
            complete = limit.atMost(GRACE).await(all);
            survey = read(answers, keyId.isEmpty() ? KeyStatus.MAX_KEYS : 1);
        } while (!complete && !limit.isOver() && !enough.test(survey));
        answers.forEach((id, answer) -> {
            if (answer.cancel(false) && limit.isOver() && !patience.isOver()) {
                requireNonNull(links.get(id)).reset();
            }
        });
        requireOpen();
        return survey;
    }

    private Survey read(Map<Integer, CompletableFuture<byte[]>> answers, int mostKeys) {
        SortedMap<Integer, List<KeyStatus>> statuses = new TreeMap<>();
        SortedMap<Integer, Refusal> failures = new TreeMap<>();
        answers.forEach((id, answer) -> {
            try {
                if (!answer.isDone()) {
                    failures.put(id, new Refusal(ErrorCode.CONNECTION_TIMEOUT, "it does not answer"));
                } else if (answer.isCompletedExceptionally()) {
                    failures.put(id, refusalOf(answer));
                } else {
                    statuses.put(id, In.read(answer.join(), in -> in.list(mostKeys, KeyStatus::read)));
                }
            } catch (IllegalArgumentException e) {
                failures.put(id, new Refusal(ErrorCode.PROTOCOL_ERROR, "its answer is malformed: " + e.getMessage()));
            }
        });
        return new Survey(cluster, statuses, failures);
    }

    /** Reads one node's answer, and blames it for a bad one. */
    static <T> T parse(int node, byte[] answer, Function<In, T> reader) {
        try {
            return In.read(answer, reader);
        } catch (IllegalArgumentException e) {
            throw new Abort(node, "sent a malformed answer: " + e.getMessage());
        }
    }

    private Map<Integer, CompletableFuture<byte[]>> ask(
            Collection<Integer> ids, NodeLink.Request request, BiConsumer<Integer, String> progress) {
        requireOpen();
        Map<Integer, CompletableFuture<byte[]>> answers = new TreeMap<>();
        ids.forEach(id ->
                answers.put(id, requireNonNull(links.get(id)).call(request, text -> progress.accept(id, text))));
        return answers;
    }

    private static CompletableFuture<?> allOf(Map<Integer, CompletableFuture<byte[]>> answers) {
        return CompletableFuture.allOf(answers.values().toArray(CompletableFuture<?>[]::new));
    }

    private static Refusal refusalOf(CompletableFuture<byte[]> failed) {
        return failed.handle((body, failure) -> Refusal.of(failure)).join();
    }

    void requireOpen() {
        if (closed) {
            throw new LxException(ErrorCode.CLIENT_CLOSED, "the client of the signer nodes is closed");
        }
    }

    @Override
    public void close() {
        closed = true;
        probes.close();
        network.close();
    }
}

package io.lxdesk.threshold.internal.client;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.Threads;
import io.lxdesk.threshold.internal.protocol.Abort;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The ids of the presignatures that the working quorum holds for one wallet, and the thread that tops them up. */
final class Presignatures implements AutoCloseable {
    private static final int BATCH = 8;
    private static final long RETRY_MS = 1000;

    /** Refilling competes with orders for the nodes' cores, so while half are left it waits for a lull this long. */
    private static final long LULL_NS = TimeUnit.MILLISECONDS.toNanos(20);

    private final Quorums quorums;
    private final KeyPath path;
    private final int target;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Threads.named("presignatures"));
    private final Deque<byte[]> ids = new ArrayDeque<>();
    private Quorums.@Nullable Quorum holders;
    private final CompletableFuture<Void> stop = new CompletableFuture<>();
    private long lastTakenNs = System.nanoTime() - LULL_NS;
    private boolean refilling;
    private boolean closed;

    Presignatures(Quorums quorums, KeyPath path, int target) {
        this.quorums = quorums;
        this.path = path;
        this.target = target;
        refillIfLow();
    }

    synchronized int size() {
        return ids.size();
    }

    /** That many, which are never handed out again, or none. */
    synchronized List<byte[]> take(Quorums.Quorum quorum, int count) {
        belongTo(quorum);
        lastTakenNs = System.nanoTime();
        List<byte[]> taken = ids.size() < count
                ? List.of()
                : Stream.generate(ids::remove).limit(count).toList();
        refillIfLow();
        return taken;
    }

    /** After a failure there is no telling which of them the nodes still have. */
    synchronized void discard(Quorums.Quorum quorum) {
        if (quorum.equals(holders)) {
            ids.clear();
            refillIfLow();
        }
    }

    private void belongTo(Quorums.Quorum quorum) {
        if (!quorum.equals(holders)) {
            ids.clear();
            holders = quorum;
        }
    }

    private synchronized void refillIfLow() {
        if (!closed && !refilling && target > 0 && target - ids.size() >= Math.min(BATCH, (target + 1) / 2)) {
            refilling = true;
            thread.execute(this::refill);
        }
    }

    private void refill() {
        try {
            for (int count = nextBatch(); count > 0; count = nextBatch()) {
                int wanted = count;
                quorums.run(Patience.of(Duration.ofMinutes(1), stop), quorum -> make(quorum, wanted));
            }
        } catch (RuntimeException e) {
            synchronized (this) {
                // Orders meanwhile sign without them, and their callers hear of whatever is wrong.
                if (!closed) {
                    thread.schedule(this::refill, RETRY_MS, TimeUnit.MILLISECONDS);
                }
            }
        }
    }

    private synchronized int nextBatch() {
        int count = closed ? 0 : Math.min(BATCH, target - ids.size());
        refilling = count > 0;
        if (refilling && 2 * ids.size() >= target && System.nanoTime() - lastTakenNs < LULL_NS) {
            thread.schedule(this::refill, LULL_NS / 4, TimeUnit.NANOSECONDS);
            return 0;
        }
        return count;
    }

    private boolean make(Quorums.Quorum quorum, int count) {
        Map<Integer, byte[]> answers = quorums.nodes.askAll(
                quorum.signers(),
                Frame.Type.PRESIGN,
                quorum.header(path).write().i32(count).toBytes(),
                Patience.of(quorums.nodes.timeout, stop),
                (id, text) -> {});
        if (answers.values().stream().map(ByteBuffer::wrap).distinct().count() > 1) {
            throw new Abort("the signers made different presignatures");
        }
        int first = quorum.signers().get(0);
        List<byte[]> made = Nodes.parse(
                first, requireNonNull(answers.get(first)), in -> in.repeat(count, from -> from.raw(Hash.SIZE)));
        synchronized (this) {
            belongTo(quorum);
            return ids.addAll(made);
        }
    }

    @Override
    public void close() {
        synchronized (this) {
            closed = true;
            ids.clear();
        }
        stop.complete(null);
        thread.shutdownNow();
        Threads.stop(thread);
    }
}

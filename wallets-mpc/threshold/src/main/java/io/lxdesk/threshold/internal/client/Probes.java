package io.lxdesk.threshold.internal.client;

import io.lxdesk.spi.MeterSink;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.Threads;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Each node's health as a client sees it. A node outside the working quorum is never called, so each report starts a
 * probe in the background, and gives what the last one found. Any thread may call it.
 */
final class Probes implements AutoCloseable {
    private final Map<Integer, NodeLink> links;
    private final Duration timeout;
    private final Set<Integer> probing = ConcurrentHashMap.newKeySet();
    private final Set<Integer> failing = ConcurrentHashMap.newKeySet();
    /** Dialling may look a name up. One probe at a time for each node bounds the queue. */
    private final ThreadPoolExecutor thread = new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            Threads.named("signers-probe"),
            new ThreadPoolExecutor.DiscardPolicy());

    Probes(Map<Integer, NodeLink> links, Duration timeout) {
        this.links = links;
        this.timeout = timeout;
    }

    void report(MeterSink sink) {
        links.forEach((id, link) -> {
            sink.gauge(
                    "lxdesk_threshold_node_up",
                    "1 if this client is logged in to the signer node, and it answered the last probe.",
                    link.isOpen() && !failing.contains(id) ? 1 : 0,
                    "node",
                    id.toString());
            if (probing.add(id)) {
                thread.execute(() -> probe(id, link));
            }
        });
    }

    private void probe(int id, NodeLink link) {
        byte[] everyKey = new Out().text("").toBytes();
        link.call(new NodeLink.Request(Frame.Type.STATUS, everyKey, new CompletableFuture<>()), text -> {})
                .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
                .whenComplete((answer, failure) -> {
                    if (failure == null) {
                        failing.remove(id);
                    } else {
                        failing.add(id);
                    }
                    probing.remove(id);
                });
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}

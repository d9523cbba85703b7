package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.Link;
import io.lxdesk.threshold.internal.net.Network;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;

/**
 * The links that this node sends on, one to each other node. It hears from them on the links that they dial. Any
 * thread but the network's may send.
 */
final class Peers {
    private final Cluster cluster;
    private final int self;
    private final Network network;
    private final Consumer<Link> onUp;
    private final IntConsumer onDown;
    private final Map<Integer, CompletableFuture<Link>> links = new ConcurrentHashMap<>();

    Peers(Cluster cluster, int self, Network network, Consumer<Link> onUp, IntConsumer onDown) {
        this.cluster = cluster;
        this.self = self;
        this.network = network;
        this.onUp = onUp;
        this.onDown = onDown;
    }

    /** Throws unless this node's operator has pinned each of these nodes with the same identity. */
    void requirePinned(Map<Integer, String> roster, Collection<Integer> ids) {
        for (int id : ids) {
            if (cluster.node(id)
                    .filter(node -> node.identity().equals(roster.get(id)))
                    .isEmpty()) {
                throw new Refusal(
                        ErrorCode.INSUFFICIENT_SIGNERS,
                        "its cluster file does not list node " + id + " with that identity");
            }
        }
    }

    /** Fails if there is no link and none can be made. */
    CompletableFuture<Void> send(int peer, Frame frame) {
        return linkTo(peer).thenAccept(link -> link.send(frame));
    }

    void sendToAll(Frame frame) {
        others().forEach(peer -> send(peer, frame));
    }

    /** Dials those that are down, so that a node that comes back hears what it has missed. */
    void reconnect() {
        others().forEach(this::linkTo);
    }

    long connected() {
        return links.values().stream()
                .filter(link -> link.isDone() && !isDead(link))
                .count();
    }

    private List<Integer> others() {
        return Parties.without(cluster.ids(), self);
    }

    @SuppressWarnings("ReferenceEquality")
    private CompletableFuture<Link> linkTo(int peer) {
        CompletableFuture<Link> fresh = new CompletableFuture<>();
        CompletableFuture<Link> current =
                links.compute(peer, (id, known) -> known == null || isDead(known) ? fresh : known);
        if (current == fresh) {
            network.dial(cluster.node(peer).orElseThrow()).whenComplete((link, failure) -> {
                if (failure != null) {
                    fresh.completeExceptionally(failure);
                } else {
                    link.closed.thenRun(() -> onDown.accept(peer));
                    fresh.complete(link);
                    onUp.accept(link);
                }
            });
        }
        return current;
    }

    private static boolean isDead(CompletableFuture<Link> link) {
        return link.isDone()
                && (link.isCompletedExceptionally() || link.join().closed.isDone());
    }
}

package io.lxdesk.threshold;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Signer nodes inside this process, <b>for development only</b>. They run the same code over the same TLS as separate
 * ones, but all the shares are in one heap, and they end with it. Any thread may call it.
 */
public final class EmbeddedCluster implements AutoCloseable {
    private final SignerLogin trader = SignerLogin.generate();
    private final SignerLogin admin = SignerLogin.generate();
    private final Cluster cluster;
    private final Map<Integer, SignerNode.Builder> settings = new TreeMap<>();
    private final Map<Integer, SignerNode> running = new HashMap<>();

    /** Gives each node what it cannot do without. */
    @FunctionalInterface
    public interface Setup {
        /** Returns {@link SignerNode#builder} for these, with the node's own gate, journal and schemes. */
        SignerNode.Builder node(int id, Cluster cluster, ShareStore store);
    }

    private EmbeddedCluster(int size, Setup setup) {
        List<ShareStore> stores =
                Stream.generate(ShareStore::inMemory).limit(size).toList();
        List<ServerSocketChannel> sockets = Stream.generate(() -> SignerNode.bind(SignerNode.loopback(0)))
                .limit(size)
                .toList();
        try {
            this.cluster = new Cluster(IntStream.range(0, size)
                    .mapToObj(i -> new Cluster.Node(
                            i + 1,
                            InetAddress.getLoopbackAddress().getHostAddress(),
                            sockets.get(i).socket().getLocalPort(),
                            stores.get(i).identity()))
                    .toList());
            for (int id : cluster.ids()) {
                SignerNode.Builder node = setup.node(id, cluster, stores.get(id - 1))
                        .client("trader", SignerNode.Role.TRADER, trader.credential())
                        .client("admin", SignerNode.Role.ADMIN, admin.credential());
                settings.put(id, node);
                running.put(id, node.start(sockets.get(id - 1)));
            }
        } catch (RuntimeException e) {
            running.values().forEach(SignerNode::close);
            for (ServerSocketChannel socket : sockets) {
                try {
                    socket.close();
                } catch (IOException also) {
                    e.addSuppressed(also);
                }
            }
            throw e;
        }
    }

    /** Starts that many nodes on loopback, with ids from 1. */
    public static EmbeddedCluster start(int size, Setup setup) {
        return new EmbeddedCluster(size, setup);
    }

    public Cluster cluster() {
        return cluster;
    }

    public Signers.Builder trader() {
        return Signers.builder(cluster, trader);
    }

    public Signers.Builder admin() {
        return Signers.builder(cluster, admin);
    }

    /** Empty while it is stopped. A restart makes another. */
    public synchronized Optional<SignerNode> node(int id) {
        return Optional.ofNullable(running.get(id));
    }

    /** Stops one node, as a fault would. It keeps its shares. */
    public synchronized void stop(int id) {
        Optional.ofNullable(running.remove(id)).ifPresent(SignerNode::close);
    }

    /** Starts a node again, stopping it first if it runs. */
    public synchronized void restart(int id) {
        stop(id);
        running.put(
                id, requireNonNull(settings.get(id), "there is no such node").start());
    }

    @Override
    public synchronized void close() {
        cluster.ids().forEach(this::stop);
    }
}

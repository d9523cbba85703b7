package io.lxdesk.threshold;

import static java.util.Objects.requireNonNull;

import io.lxdesk.signing.AccountScheme;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import io.lxdesk.spi.OrderGate;
import io.lxdesk.threshold.internal.node.Node;
import io.lxdesk.threshold.internal.node.NodeSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One party of a cluster. It keeps its shares, judges each order by its own policy, and keeps its own journal. Run each
 * on a host of its own, under its own operator. Any thread may call it.
 */
public final class SignerNode implements Metered, AutoCloseable {
    private static final Pattern CREDENTIAL = Pattern.compile("(ed25519|sha256):[0-9a-f]{64}");

    /** What a client may do. None has both, so a stolen trading host cannot move a key. */
    public enum Role {
        /** Has orders, cancels and withdrawals signed. */
        TRADER,
        /** Runs the ceremonies. */
        ADMIN
    }

    private final Node node;
    private final Runnable releaseStore;

    private SignerNode(Node node, Runnable releaseStore) {
        this.node = node;
        this.releaseStore = releaseStore;
    }

    /**
     * Starts the settings of the node whose identity is in the store. Closing the node leaves the store and the journal
     * open.
     *
     * @param cluster the only nodes that it talks to, or will ever deal a share to
     * @param gate its own policy. Give it a state directory, so that its limits and the approvals that it has used up
     *     survive a restart. Of an account's orders under one nonce, it is asked to reserve only what each adds to the
     *     largest so far, as the verdict's value. It is first asked to reserve zero, and the token that it gives for
     *     that must change when its day does.
     */
    public static Builder builder(Cluster cluster, ShareStore store, OrderGate gate, AuditSink audit) {
        return new Builder(store, new NodeSettings(cluster, gate, audit));
    }

    public int id() {
        return node.id();
    }

    /** Why it signs nothing, if its store or its journal cannot be written. It holds no secret. */
    public Optional<String> fault() {
        return node.fault();
    }

    @Override
    public void report(MeterSink sink) {
        node.report(sink);
    }

    /** Ends its sessions, erases its secrets from memory, and waits for its threads. */
    @Override
    public void close() {
        node.close();
        releaseStore.run();
    }

    /** The settings of a node. Immutable: each setter returns a new builder, so any thread may use one. */
    public static final class Builder {
        private final ShareStore store;
        private final NodeSettings settings;

        private Builder(ShareStore store, NodeSettings settings) {
            this.store = store;
            this.settings = settings;
        }

        /**
         * Adds a scheme and domain that it signs orders in. Under an {@link AccountScheme} it signs cancels and
         * withdrawals too, and binds the scheme to each request's key and path. Default: none, so it signs no order.
         */
        public Builder scheme(OrderScheme scheme) {
            return with(s -> s.schemes = Stream.concat(s.schemes.stream(), Stream.of(requireNonNull(scheme)))
                    .toList());
        }

        /** Adds a client, by its {@link SignerLogin#credential()}. The name is journalled, and cannot approve. */
        public Builder client(String name, Role role, String credential) {
            if (!CREDENTIAL.matcher(credential).matches()) {
                throw new IllegalArgumentException(
                        "a credential is 'ed25519:' or 'sha256:' and 64 lower-case hex digits");
            }
            if (settings.accounts.stream()
                            .anyMatch(account -> account.credential().equals(credential))
                    || settings.cluster.nodes().stream()
                            .anyMatch(node -> node.identity().equals(credential))) {
                throw new IllegalArgumentException("that credential is already another client's or a node's");
            }
            return with(s -> s.accounts = Stream.concat(
                            s.accounts.stream(),
                            Stream.of(new NodeSettings.Account(name, requireNonNull(role), credential)))
                    .toList());
        }

        /**
         * Lets traders have anything signed with this key. FROST keys need it. On an ECDSA key it is a way round the
         * policy, since a bare digest may be any order's. Default: off.
         */
        public Builder allowBareSigning(String keyId) {
            return with(s -> s.bareSigningKeys = Stream.concat(s.bareSigningKeys.stream(), Stream.of(keyId))
                    .collect(Collectors.toUnmodifiableSet()));
        }

        /** Lets an administrator reshare a key to a lower threshold than it has. Default: off. */
        public Builder allowLowerThreshold() {
            return with(s -> s.allowLowerThreshold = true);
        }

        /**
         * How far off an order's expiry may be, which limits what a thief can save up. It does not apply under an
         * {@link AccountScheme}, whose signatures never expire. Default: 1 day.
         */
        public Builder maxSignatureLifetime(Duration lifetime) {
            if (lifetime.isNegative() || lifetime.isZero() || lifetime.toDays() > 365) {
                throw new IllegalArgumentException("maxSignatureLifetime must be above zero and at most 365 days");
            }
            return with(s -> s.maxSignatureLifetime = lifetime);
        }

        /** Default: the cluster's port for this node, on loopback. */
        public Builder listen(InetSocketAddress address) {
            return with(s -> s.listenAddress = requireNonNull(address));
        }

        /** Hears of bans, and of a store or journal that cannot be written. It runs on any of the node's threads. */
        public Builder alerts(Consumer<String> listener) {
            requireNonNull(listener);
            return with(s -> s.alerts = text -> {
                try {
                    listener.accept(text);
                } catch (RuntimeException e) {
                    // A listener's own fault must not hide the one that it is told of.
                }
            });
        }

        /** The wall clock for orders and approvals, and the monotonic one for sessions. Default: the system's. */
        public Builder clocks(InstantSource wallClock, LongSupplier nanoClock) {
            return with(s -> {
                s.wallClock = requireNonNull(wallClock);
                s.nanoClock = requireNonNull(nanoClock);
            });
        }

        /**
         * Returns once it is listening.
         *
         * @throws UncheckedIOException if an address cannot be used
         * @throws IllegalArgumentException if the cluster does not list it
         * @throws IllegalStateException if another node is running on its store
         */
        public SignerNode start() {
            int port = Node.own(settings.cluster, store.identityKey()).port();
            // Before a socket is bound, so that a second node on the store leaves none behind.
            store.claim().run();
            return start(bind(settings.listenAddress != null ? settings.listenAddress : loopback(port)));
        }

        SignerNode start(ServerSocketChannel socket) {
            Runnable release = store.claim();
            try {
                return new SignerNode(Node.start(settings, store.identityKey(), store.records(), socket), release);
            } catch (RuntimeException e) {
                release.run();
                throw e;
            } catch (IOException e) {
                release.run();
                throw new UncheckedIOException("the node cannot start: " + e.getMessage(), e);
            }
        }

        private Builder with(Consumer<NodeSettings> change) {
            NodeSettings copy = settings.copy();
            change.accept(copy);
            return new Builder(store, copy);
        }
    }

    static InetSocketAddress loopback(int port) {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    }

    static ServerSocketChannel bind(InetSocketAddress address) {
        try {
            ServerSocketChannel socket = ServerSocketChannel.open();
            try {
                return socket.setOption(StandardSocketOptions.SO_REUSEADDR, true)
                        .bind(address);
            } catch (IOException | RuntimeException e) {
                socket.close();
                throw e;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": " + e.getMessage(), e);
        }
    }
}

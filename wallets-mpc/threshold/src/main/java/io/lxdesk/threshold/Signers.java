package io.lxdesk.threshold;

import static java.util.Objects.requireNonNull;

import io.lxdesk.LxException;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import io.lxdesk.threshold.internal.client.Ceremonies;
import io.lxdesk.threshold.internal.client.EcdsaSigner;
import io.lxdesk.threshold.internal.client.Nodes;
import io.lxdesk.threshold.internal.client.Quorums;
import io.lxdesk.threshold.internal.key.KeyPath;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * A client of a cluster of signer nodes. It passes requests and public values between them, and never sees a share. A
 * trader's login opens wallets; an administrator's runs the ceremonies.
 *
 * <p>Any thread may call it. Its methods block, and fail with {@link LxException}, whose cause is a
 * {@link CheatingParty} if a node is known to be to blame.
 */
public final class Signers implements Metered, AutoCloseable {
    private final Nodes nodes;
    private final Ceremonies ceremonies;
    private final InstantSource clock;
    private final Set<ThresholdWallet> wallets = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    private Signers(Builder builder) {
        this.nodes = new Nodes(
                builder.cluster, builder.login.identity, builder.login.apiKey, builder.timeout, builder.listener);
        this.ceremonies = new Ceremonies(nodes);
        this.clock = builder.clock;
    }

    public static Builder builder(Cluster cluster, SignerLogin login) {
        return new Builder(cluster, login, Duration.ofSeconds(5), fault -> {}, InstantSource.system());
    }

    /** The keys that any reachable node has activated. */
    public List<KeyInfo> keys() {
        return ceremonies.list();
    }

    public KeyInfo key(String keyId) {
        return ceremonies.show(keyId);
    }

    /**
     * Makes a key that exists only as these nodes' shares. All of them must take part.
     *
     * @param progress hears of each step, on the client's network thread or the caller's, and must not block
     */
    public KeyInfo generate(KeyScheme scheme, int threshold, Collection<Integer> parties, Consumer<String> progress) {
        return ceremonies.generate(scheme, threshold, parties, progress);
    }

    /** Gives the same nodes new shares of the same key. That lifts bans, and lets restored nodes sign again. */
    public KeyInfo refresh(String keyId, Consumer<String> progress) {
        return ceremonies.refresh(keyId, progress);
    }

    /** Moves the key to other nodes or another threshold. It takes a threshold of the old nodes, and all the new. */
    public KeyInfo reshare(String keyId, int threshold, Collection<Integer> parties, Consumer<String> progress) {
        return ceremonies.reshare(keyId, threshold, parties, progress);
    }

    /** Opens the root of an ECDSA key, with a pool of 64 presignatures. */
    public ThresholdWallet wallet(String keyId) {
        return wallet(keyId, "m", ThresholdWallet.DEFAULT_PRESIGNATURES);
    }

    /**
     * Opens an ECDSA key.
     *
     * @param path a BIP-32 path of non-hardened steps, such as {@code m/0/1}
     * @param presignatures how many to keep ready, from 0 to 4096
     */
    public ThresholdWallet wallet(String keyId, String path, int presignatures) {
        if (presignatures < 0 || presignatures > ThresholdWallet.MAX_PRESIGNATURES) {
            throw new IllegalArgumentException(
                    "presignatures must be from 0 to " + ThresholdWallet.MAX_PRESIGNATURES + ", not " + presignatures);
        }
        KeyPath steps = KeyPath.parse(path);
        ThresholdWallet wallet = new ThresholdWallet(
                new EcdsaSigner(new Quorums(nodes, keyId), steps, presignatures, clock),
                new ThresholdWallet.Stock(keyId, steps.toString(), presignatures),
                this,
                wallets::remove);
        wallets.add(wallet);
        if (closed) {
            wallet.close();
        }
        return wallet;
    }

    /** Opens an Ed25519 or a BIP-340 key. */
    public SchnorrKey schnorr(String keyId) {
        return new SchnorrKey(new Quorums(nodes, keyId), KeyPath.ROOT, null);
    }

    /** It does not block, but has each node probed in the background for the next report. */
    @Override
    public void report(MeterSink sink) {
        nodes.reportHealth(sink);
        wallets.stream()
                .collect(Collectors.groupingBy(wallet -> List.of(wallet.stock.keyId(), wallet.stock.path())))
                .forEach((key, alike) -> {
                    String[] labels = {"key", key.get(0), "path", key.get(1)};
                    sink.gauge(
                            "lxdesk_threshold_presignatures",
                            "Presignatures ready.",
                            alike.stream()
                                    .mapToInt(ThresholdWallet::presignaturesReady)
                                    .sum(),
                            labels);
                    sink.gauge(
                            "lxdesk_threshold_presignatures_target",
                            "Presignatures that are to be kept ready.",
                            alike.stream()
                                    .mapToInt(wallet -> wallet.stock.target())
                                    .sum(),
                            labels);
                });
    }

    /** Closes its wallets and its connections. The nodes then destroy its presignatures. */
    @Override
    public void close() {
        closed = true;
        wallets.forEach(ThresholdWallet::close);
        nodes.close();
    }

    /** The settings of a client. Immutable: each setter returns a new builder, so any thread may use one. */
    public static final class Builder {
        private final Cluster cluster;
        private final SignerLogin login;
        private final Duration timeout;
        private final Consumer<LxException> listener;
        private final InstantSource clock;

        private Builder(
                Cluster cluster,
                SignerLogin login,
                Duration timeout,
                Consumer<LxException> listener,
                InstantSource clock) {
            this.cluster = cluster;
            this.login = login;
            this.timeout = timeout;
            this.listener = listener;
            this.clock = clock;
        }

        /** How long silent nodes are waited for before others are tried. Default: 5 s. */
        public Builder timeout(Duration value) {
            if (value.toSeconds() > TimeUnit.HOURS.toSeconds(1) || value.toMillis() < 1) {
                throw new IllegalArgumentException("timeout must be from 1 ms to 1 hour");
            }
            return new Builder(cluster, login, value, listener, clock);
        }

        /** Hears of each failed attempt, even if another quorum then signs. It runs on a signing thread. */
        public Builder listener(Consumer<LxException> value) {
            return new Builder(cluster, login, timeout, requireNonNull(value), clock);
        }

        /** The clock that requests' deadlines are by. Default: the system's. */
        public Builder clock(InstantSource value) {
            return new Builder(cluster, login, timeout, listener, requireNonNull(value));
        }

        /** Nodes are dialled when they are first needed, and again after a loss. */
        public Signers build() {
            return new Signers(this);
        }
    }
}

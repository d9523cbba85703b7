package io.lxdesk.threshold.internal.node;

import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.net.Link;
import io.lxdesk.threshold.internal.net.Network;
import io.lxdesk.threshold.internal.net.Threads;
import io.lxdesk.threshold.internal.protocol.Ban;
import io.lxdesk.threshold.internal.protocol.Envelope;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import io.lxdesk.threshold.internal.store.Records;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.security.SecureRandom;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** A running signer node: its parts, its threads, and who may connect to it. */
public final class Node implements AutoCloseable {

    private static final long TICK_MS = 500;

    final NodeSettings settings;
    final IdentityKey identity;
    final int id;
    final SecureRandom random = new SecureRandom();
    final NodeMetrics metrics = new NodeMetrics();
    final NodeAudit audit;
    final KeyRing keys;
    final Peers peers;
    final Exchanges exchanges;
    final SigningService signing;
    final CeremonyService ceremonies;

    // Their queues are bounded by what feeds them: each client's open calls, and each session's rounds.
    final ExecutorService workers = pool("signer-work");
    final ExecutorService background = pool("signer-background");

    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(Threads.named("signer-timer"));
    private final Network network;
    private final Set<ClientSession> clients = ConcurrentHashMap.newKeySet();
    private final Map<String, Allowance> allowances = new ConcurrentHashMap<>();
    /** The link that each other node has dialled. The network's thread uses it. */
    private final Map<Integer, Link> inbound = new HashMap<>();

    private Node(NodeSettings settings, IdentityKey identity, Records records) {
        this.settings = settings;
        this.identity = identity;
        this.id = own(settings.cluster, identity).id();
        this.audit = new NodeAudit(settings, metrics);
        this.keys = new KeyRing(records, new Alarms());
        this.network = new Network("signer-io", identity);
        this.peers =
                new Peers(settings.cluster, id, network, link -> later(() -> tellCertificates(link)), this::peerLost);
        this.exchanges = new Exchanges(peers, metrics, settings.nanoClock);
        this.signing = new SigningService(this);
        this.ceremonies = new CeremonyService(this);
    }

    public static Cluster.Node own(Cluster cluster, IdentityKey identity) {
        return cluster.nodes().stream()
                .filter(node -> node.identity().equals(identity.pin()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(
                        "the cluster does not list this node's identity, " + identity.pin()));
    }

    /** Takes the bound socket over. Nothing is left running if it throws. */
    public static Node start(NodeSettings settings, IdentityKey identity, Records records, ServerSocketChannel socket)
            throws IOException {
        Node node = new Node(settings, identity, records);
        try {
            node.keys.load();

            node.network.listen(socket, node::accept);
            node.timer.scheduleWithFixedDelay(node::tick, 0, TICK_MS, TimeUnit.MILLISECONDS);
            return node;
        } catch (IOException | RuntimeException e) {
            node.close();
            socket.close();
            throw e;
        }
    }

    private static ExecutorService pool(String role) {
        return Executors.newFixedThreadPool(
                Math.max(2, Runtime.getRuntime().availableProcessors()), Threads.named(role));
    }

    private void accept(Link link, String pin) {
        Optional<Cluster.Node> peer = settings.cluster.nodes().stream()
                .filter(node -> node.identity().equals(pin))
                .findFirst();
        if (peer.isEmpty()) {
            new ClientSession(this, link, pin);
            return;
        }
        // A node dials again only when it has lost its link, so one is enough.
        Optional.ofNullable(inbound.put(peer.get().id(), link)).ifPresent(old -> old.close("it dialled again"));
        Allowance allowance = allowanceOf(pin);
        link.trust();
        link.onFrame(frame -> {
            if (frame.type() == Frame.Type.ENVELOPE) {
                exchanges.receive(peer.get().id(), In.read(frame.body(), Envelope::read));
            } else if (frame.type() == Frame.Type.CERTIFICATE && allowance.take(frame)) {
                CompletableFuture.runAsync(
                                () -> ceremonies.activate(In.read(frame.body(), Certificate::read)), background)
                        .whenComplete((done, failure) -> allowance.giveBack(frame));
            }
        });
    }

    /** The credential must be a listed one, or there would be no end to them. */
    Allowance allowanceOf(String credential) {
        return allowances.computeIfAbsent(credential, listed -> new Allowance());
    }

    void admit(ClientSession client, Link link) {
        clients.add(client);
        link.closed.thenRun(() -> clients.remove(client));
    }

    private void tellCertificates(Link link) {
        keys.statuses().stream()
                .map(KeyStatus::certificate)
                .filter(Objects::nonNull)
                .forEach(certificate -> link.send(CeremonyService.frameOf(certificate)));
    }

    private void peerLost(int peer) {
        exchanges.peerLost(peer);
    }

    private void tick() {
        // An exception would cancel the tick for good, and every timeout with it.
        try {
            exchanges.expire(SigningService.TIMEOUT);
            peers.reconnect();
        } catch (RuntimeException e) {
            settings.alerts.accept("the timer failed: " + e);
        }
    }

    /** Ends the sessions and destroys the presignatures that a ban or a new epoch has overtaken. */
    void dropWhatIsStale() {
        exchanges.recheck();
        Map<String, KeyStatus> statuses =
                keys.statuses().stream().collect(Collectors.toMap(KeyStatus::keyId, status -> status));
        clients.forEach(client -> client.pool.destroyIf(use -> {
            KeyStatus status = statuses.get(use.conf().terms.keyId());
            return status == null || !status.holds(use.conf()) || !Collections.disjoint(status.banned(), use.signers());
        }));
    }

    private void later(Runnable task) {
        try {
            workers.execute(task);
        } catch (RejectedExecutionException stopping) {
            // Closing ends and erases all that the task would have.
        }
    }

    public Optional<String> fault() {
        return keys.fault()
                .or(() -> audit.isFailing() ? Optional.of("its journal cannot be written") : Optional.empty());
    }

    public void report(MeterSink sink) {
        List<KeyStatus> statuses = keys.lastStatuses();
        sink.gauge("lxdesk_signer_healthy", "1 if it can write its shares and its journal.", fault().isEmpty() ? 1 : 0);
        sink.gauge("lxdesk_signer_peers_connected", "Other nodes that it has a link to.", peers.connected());
        sink.gauge(
                "lxdesk_signer_keys",
                "Keys that it has an active share of.",
                statuses.stream().filter(KeyStatus::hasShare).count());
        sink.gauge(
                "lxdesk_signer_bans",
                "Bans in force, over all keys.",
                statuses.stream().mapToInt(status -> status.banned().size()).sum());
        sink.gauge(
                "lxdesk_signer_presignatures",
                "Presignatures ready, over all clients.",
                clients.stream().mapToInt(client -> client.pool.size()).sum());
        metrics.report(sink);
    }

    public int id() {
        return id;
    }

    @Override
    public void close() {
        Threads.stop(timer);
        network.close();

        Threads.stop(workers, background);
        keys.close();
    }

    private final class Alarms implements KeyRing.Listener {
        @Override
        public void banned(KeyConf conf, Ban ban) {
            later(Node.this::dropWhatIsStale);
            later(() -> settings.alerts.accept("key " + conf.terms.keyId() + ": " + ban.getMessage()));
            try {
                audit.write(
                        NodeAudit.about(AuditKind.BAN, "ban", conf.terms.keyId(), List.of(ban.culprit()))
                                .set(AuditField.EPOCH, conf.terms.epoch())
                                .set(AuditField.DETAIL, ban.getMessage()),
                        "banned");
            } catch (Refusal journalFailed) {
                // The operator has been alerted, and the client should hear who cheated.
            }
        }

        @Override
        public void stopped(String why) {
            later(exchanges::recheck);
            later(() -> settings.alerts.accept(why));
        }
    }
}

package io.lxdesk.threshold.internal.node;

import io.lxdesk.signing.OrderScheme;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.OrderGate;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.SignerNode;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** What a node's builder has been told. A builder changes only a fresh copy, so a shared instance never changes. */
public final class NodeSettings implements Cloneable {
    public final Cluster cluster;
    public final OrderGate gate;
    public final AuditSink audit;
    public List<OrderScheme> schemes = List.of();
    public List<Account> accounts = List.of();
    public Set<String> bareSigningKeys = Set.of();
    public boolean allowLowerThreshold;
    public Duration maxSignatureLifetime = Duration.ofDays(1);
    public @Nullable InetSocketAddress listenAddress;

    public Consumer<String> alerts = text -> {};
    public InstantSource wallClock = InstantSource.system();
    public LongSupplier nanoClock = System::nanoTime;

    /** A client that may log in. Its credential is a pinned identity, or the hash of an API key. */
    public record Account(String name, SignerNode.Role role, String credential) {}

    public NodeSettings(Cluster cluster, OrderGate gate, AuditSink audit) {
        this.cluster = cluster;
        this.gate = gate;
        this.audit = audit;
    }

    public NodeSettings copy() {
        try {
            return (NodeSettings) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}

package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.util.Collection;
import java.util.stream.Collectors;

/** Writes the node's journal and counts what it writes. A record that cannot be written refuses the request. */
final class NodeAudit {
    private final NodeSettings settings;
    private final NodeMetrics metrics;
    private volatile boolean failing;

    NodeAudit(NodeSettings settings, NodeMetrics metrics) {
        this.settings = settings;
        this.metrics = metrics;
    }

    static AuditEvent about(AuditKind kind, String operation, String keyId, Collection<Integer> parties) {
        return new AuditEvent()
                .begin(kind)
                .set(AuditField.OPERATION, operation)
                .set(AuditField.KEY_ID, keyId)
                .set(AuditField.PARTIES, parties.stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }

    /** A step of a client's call, with the time since the call arrived. */
    void write(AuditEvent event, Call call, String status) {
        write(
                event.set(AuditField.CALLER, call.caller())
                        .set(AuditField.LATENCY_NS, settings.nanoClock.getAsLong() - call.startNs()),
                status);
    }

    void write(AuditEvent event, String status) {
        try {
            settings.audit.append(event.set(AuditField.STATUS, status));
        } catch (RuntimeException | InternalError e) {
            if (!failing) {
                failing = true;
                settings.alerts.accept("the journal cannot be written, so nothing is signed: " + e);
            }
            throw new Refusal(ErrorCode.AUDIT_FAILED, "its journal cannot be written");
        }
        failing = false;
        metrics.count(event.text(AuditField.OPERATION).toString(), status);
    }

    /** Records a failure, which stands whether or not that works. */
    void failed(AuditEvent event, Call call, Throwable failure) {
        Refusal why = Refusal.of(failure);
        try {
            write(
                    event.set(AuditField.ERROR_CODE, why.code.name()).set(AuditField.DETAIL, why.getMessage()),
                    call,
                    why.code == ErrorCode.POLICY_VIOLATION ? "deny" : "failed");
        } catch (Refusal journalFailed) {
            // The operator has been alerted, and the client should hear the first cause.
        }
    }

    boolean isFailing() {
        return failing;
    }
}

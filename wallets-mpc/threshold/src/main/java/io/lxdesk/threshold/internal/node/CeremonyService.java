package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.protocol.Dealing;
import io.lxdesk.threshold.internal.protocol.DealingPlan;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Takes this node through key generation, refresh and reshare, and activates their results. It runs on workers. */
final class CeremonyService {
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    private final Node node;

    CeremonyService(Node node) {
        this.node = node;
    }

    /** Answers with the new epoch and this node's signature on it, which says that its share is on disk. */
    CompletableFuture<byte[]> deal(Call call, In in) {
        DealingPlan plan = DealingPlan.read(in);
        Consumer<String> step = status -> {
            node.audit.write(record(plan), call, status);
            call.progress().accept(status);
        };
        return CompletableFuture.completedFuture(plan)
                .thenCompose(checked -> run(call, plan, step))
                .thenApply(result -> {
                    step.accept("checked");
                    node.keys.getOrAdd(plan.terms().keyId()).storePending(result);
                    step.accept("stored");
                    Out out = new Out();
                    result.conf().write(out);
                    return out.raw(node.identity.sign(Certificate.statement(result.conf())))
                            .toBytes();
                })
                .whenComplete((answer, failure) -> {
                    if (failure != null) {
                        node.audit.failed(record(plan), call, failure);
                    }
                });
    }

    private CompletableFuture<Dealing.Result> run(Call call, DealingPlan plan, Consumer<String> step) {
        // An administrator alone cannot move a key: every node's operator must have listed the new holders.
        node.peers.requirePinned(plan.participants(), plan.participants().keySet());
        KeyConf old = plan.old();
        // Otherwise an administrator with a few nodes could make those few enough.
        if (old != null && plan.terms().threshold() < old.terms.threshold() && !node.settings.allowLowerThreshold) {
            throw new Refusal(ErrorCode.POLICY_VIOLATION, "its operator has not allowed a lower threshold");
        }
        String keyId = plan.terms().keyId();
        Scalar secret = node.keys
                .find(keyId)
                .orElseGet(() -> new KeyState(keyId, node.keys))
                .prepare(plan, node.id);
        try {
            step.accept("started");
            return node.exchanges.run(
                    new Dealing(plan, node.id, secret, node.random),
                    new Exchanges.Rules(
                            call.workers(),
                            TIMEOUT,
                            call.cancelled(),
                            node.keys::requireWritable,
                            round -> step.accept(round == 1 ? "committed" : "dealt")));
        } finally {
            if (secret != null) {
                secret.wipe();
            }
        }
    }

    /** A certificate proves itself, so it may come from an administrator or from any node. */
    void activate(Certificate certificate) {
        Terms terms = certificate.conf.terms;
        if (node.keys
                .find(terms.keyId())
                .map(key -> key.activate(certificate, node.identity.pin()))
                .orElse(false)) {
            node.dropWhatIsStale();
            try {
                node.audit.write(
                        NodeAudit.about(AuditKind.CEREMONY, "activate", terms.keyId(), terms.ids())
                                .set(AuditField.EPOCH, terms.epoch()),
                        terms.roster().containsKey(node.id) ? "activated" : "retired");
            } finally {
                node.peers.sendToAll(frameOf(certificate));
            }
        }
    }

    static Frame frameOf(Certificate certificate) {
        Out out = new Out();
        certificate.write(out);
        return new Frame(Frame.Type.CERTIFICATE, 0, out.toBytes());
    }

    private static AuditEvent record(DealingPlan plan) {
        Terms terms = plan.terms();
        KeyConf old = plan.old();
        String operation = old == null ? "keygen" : old.terms.hasHoldersOf(terms) ? "refresh" : "reshare";
        return NodeAudit.about(AuditKind.CEREMONY, operation, terms.keyId(), terms.ids())
                .set(AuditField.EPOCH, terms.epoch())
                .set(AuditField.CUSTODY_REQUEST_ID, plan.requestId())
                .set(AuditField.DETAIL, "threshold " + terms.threshold() + ", dealers " + plan.dealers());
    }
}

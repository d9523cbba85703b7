package io.lxdesk.cli;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ConnectionListener;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.audit.Journal;
import io.lxdesk.policy.Decision;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** A desk that is open for one command: its gate, its journal, its client and perhaps its sandbox. */
final class Desk implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final DeskFile file;
    private final @Nullable PolicyGate gate;
    private final @Nullable Journal journal;
    final LxClient client;

    /** Nothing stays open if it throws. */
    Desk(DeskFile file, Console console) {
        this.file = file;
        try {
            this.gate = file.policy() == null
                    ? null
                    : PolicyGate.builder(file.policy())
                            .ledger(file.state().resolve("ledger"))
                            .build();
            this.journal = file.audit() == null ? null : Journal.open(file.audit());
            ClientBuilder builder = gate == null ? file.client() : file.client().gate(gate);
            if (journal != null) {
                closers.push(journal::close);
                builder = builder.audit(journal);
            }
            WalletAdapter wallet =
                    file.custody() == null ? null : file.custody().open(closers::push);
            if (wallet != null) {
                builder = builder.wallet(wallet, file.state().resolve("nonces"));
            }
            if (file.sandbox() != null) {
                Sandbox sandbox = (wallet == null
                                ? file.sandbox()
                                : file.sandbox().signer(wallet.address().toString()))
                        .start();
                closers.push(sandbox::close);
                // Its orders end with it, so no later run may take them over from the journal.
                builder = builder.endpoint(sandbox.url()).name("sandbox-" + UUID.randomUUID());
                console.progress("Using an embedded sandbox, whose orders end with this command.");
            }
            this.client = connect(builder, console);
            closers.push(client::close);
        } catch (RuntimeException e) {
            closers.forEach(Runnable::run);
            throw e;
        }
    }

    private static LxClient connect(ClientBuilder builder, Console console) {
        // Held back, since a failure to connect is reported once, by the exception.
        Queue<LxException> early = new ConcurrentLinkedQueue<>();
        CompletableFuture<LxClient> connected = new CompletableFuture<>();
        Runnable warn = () -> {
            for (LxException error = early.poll(); error != null; error = early.poll()) {
                console.progress("warning: " + error.getMessage());
            }
        };
        try {
            connected.complete(builder.listener(new ConnectionListener() {
                        @Override
                        public void onError(LxException error) {
                            early.add(error);
                            connected.thenRun(warn);
                        }
                    })
                    .connect());
            return connected.join();
        } catch (LxException e) {
            if (e.code() == ErrorCode.SIGNING_FAILED) {
                throw new IllegalArgumentException(e.getMessage(), e);
            }
            throw new LxException(ErrorCode.CONNECTION_FAILED, "could not connect to " + e.getMessage(), e);
        }
    }

    /** Says, for each order, why it would be refused if they were all sent in turn. Refusals go on record. */
    List<Optional<LxException>> check(List<Order> orders) {
        List<Decision> decisions = gate == null ? List.of() : gate.dryRun(orders, file.scheme());
        List<Optional<LxException>> refusals = new ArrayList<>();
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            Optional<LxException> refusal =
                    client.checkMarketRules(order).map(why -> refuse(order, ErrorCode.INVALID_REQUEST, "market", why));
            refusals.add(refusal.isPresent() || gate == null ? refusal : refusalBy(decisions.get(i)));
        }
        return refusals;
    }

    private Optional<LxException> refusalBy(Decision decision) {
        return switch (decision.kind()) {
            case ALLOW -> Optional.empty();
            case APPROVE ->
                Optional.of(refuse(
                        decision.order(),
                        ErrorCode.POLICY_VIOLATION,
                        "tiers",
                        decision.reason() + ", and no approver is configured"));
            case DENY ->
                Optional.of(refuse(decision.order(), ErrorCode.POLICY_VIOLATION, decision.rule(), decision.reason()));
        };
    }

    private LxException refuse(Order order, ErrorCode code, String rule, String reason) {
        if (journal != null) {
            journal.append(new AuditEvent()
                    .begin(AuditKind.DECISION)
                    .set(AuditField.OPERATION, "place")
                    .set(AuditField.STATUS, "deny")
                    .setOrder(order)
                    .set(AuditField.RULE, rule)
                    .set(AuditField.DETAIL, reason));
        }
        return new LxException(code, reason);
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
    }
}

package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.spi.AuditKind;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes allowed orders through approval and signing, on worker threads. Any thread may start it. */
final class Authorizer {
    private final Settings settings;
    private final Gatekeeper gatekeeper;
    private final Auditor auditor;
    private final Workers workers;
    private final @Nullable OrderSigner signer;

    Authorizer(
            Settings settings, Gatekeeper gatekeeper, Auditor auditor, Workers workers, @Nullable OrderSigner signer) {
        this.settings = settings;
        this.gatekeeper = gatekeeper;
        this.auditor = auditor;
        this.workers = workers;
        this.signer = signer;
    }

    boolean signs() {
        return signer != null;
    }

    /** Completes every ticket. Those that need the same approvals go together, and do not hold up the others. */
    void authorize(List<Ticket> tickets, Duration lifetime, Executor on) {
        tickets.stream()
                .collect(Collectors.groupingBy(Ticket::approvalsRequired))
                .forEach((required, group) -> {
                    if (required == 0) {
                        sign(group, lifetime, on);
                    } else {
                        approve(group, required, on).thenAccept(approved -> sign(approved, lifetime, on));
                    }
                });
    }

    /** Yields the tickets that go on; the others have failed. */
    private CompletableFuture<List<Ticket>> approve(List<Ticket> tickets, int required, Executor on) {
        List<Order> orders = tickets.stream().map(Ticket::order).toList();
        CompletableFuture<List<String>> answer = workers.start(
                on,
                () -> gatekeeper.approve(orders, required),
                settings.approvalTimeout,
                ErrorCode.APPROVAL_REJECTED,
                "answer from the approvers");
        // Approvers need not go on looking at orders that have all been withdrawn.
        CompletableFuture.allOf(tickets.stream().map(Ticket::result).toArray(CompletableFuture<?>[]::new))
                .whenComplete((done, failure) -> answer.cancel(false));
        return answer.thenApply(approvers -> granted(tickets, required, approvers))
                .exceptionally(failure -> {
                    LxException why = Workers.explain(failure, ErrorCode.APPROVAL_REJECTED, "the approval");
                    for (Ticket ticket : tickets) {
                        ticket.fail(auditor, AuditKind.APPROVAL, why);
                    }
                    return List.of();
                });
    }

    private List<Ticket> granted(List<Ticket> tickets, int required, List<String> approvers) {
        int distinct = Set.copyOf(approvers).size();
        if (distinct < required) {
            throw new LxException(
                    ErrorCode.APPROVAL_REJECTED, "needs " + required + " distinct approvers, and has " + distinct);
        }
        for (Ticket ticket : tickets) {
            if (!auditor.approved(ticket, approvers)) {
                throw Auditor.FAILED.toException();
            }
        }
        return tickets;
    }

    private void sign(List<Ticket> tickets, Duration lifetime, Executor on) {
        if (signer == null) {
            tickets.forEach(ticket -> ticket.result().complete(Optional.empty()));
        } else if (!tickets.isEmpty()) {
            signer.sign(tickets, lifetime, on);
        }
    }
}

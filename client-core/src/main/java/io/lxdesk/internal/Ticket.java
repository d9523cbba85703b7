package io.lxdesk.internal;

import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.spi.AuditKind;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * An allowed order on its way through approval and signing.
 *
 * @param result yields the signed order, or nothing if there is no wallet; fails with {@link LxException}
 */
record Ticket(
        long trace,
        Operation operation,
        Order order,
        int approvalsRequired,
        CompletableFuture<Optional<SignedOrder>> result) {

    Ticket(long trace, Operation operation, Order order, int approvalsRequired) {
        this(trace, operation, order, approvalsRequired, new CompletableFuture<>());
    }

    /** Ends it with a record of the step that failed, unless it has ended already. */
    void fail(Auditor auditor, AuditKind step, LxException why) {
        if (!result.isDone()) {
            auditor.failed(step, this, why);
            result.completeExceptionally(why);
        }
    }
}

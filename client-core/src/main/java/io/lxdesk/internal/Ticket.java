package io.lxdesk.internal;

import io.lxdesk.LxException;
import io.lxdesk.Order;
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
}

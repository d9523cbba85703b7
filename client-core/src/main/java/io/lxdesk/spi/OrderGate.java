package io.lxdesk.spi;

import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.signing.OrderScheme;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Decides which orders may be signed and sent. Many threads call it at once, I/O threads among them, so no method may
 * block, and an allowed order should cost no allocation. An exception refuses the order.
 */
public interface OrderGate {
    /**
     * Applies the rules that use nothing up, and sets the verdict. An order is judged again after each wait, and a
     * pre-signed one when it is fired.
     *
     * @param scheme how the order is signed; null if it is not
     */
    void judge(Order order, @Nullable OrderScheme scheme, Verdict verdict);

    /** Atomically takes an allowed order's value from the limits, or changes the verdict to a denial. */
    void reserve(Order order, Verdict verdict);

    /** Gives back what {@link #reserve} took. Called at most once, for an order that was refused or rejected. */
    void release(Order order, Verdict verdict);

    /**
     * Asks for the approval of these orders, together. Called on a worker thread. The client cancels the future if it
     * stops waiting.
     *
     * @return the distinct approvers' names, or a failure with {@link LxException}
     */
    CompletableFuture<List<String>> approve(List<Order> orders, int approvalsRequired);
}

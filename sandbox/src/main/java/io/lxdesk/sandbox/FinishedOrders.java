package io.lxdesk.sandbox;

import io.lxdesk.sandbox.internal.venue.EndReason;
import io.lxdesk.sandbox.internal.venue.ExchangeListener;
import io.lxdesk.sandbox.internal.venue.Order;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;

/** Hands ended orders to a user's callback once the exchange is at rest, so the callback cannot upset a match. */
final class FinishedOrders implements ExchangeListener {
    private final Consumer<VenueOrder> callback;
    private final Queue<Order> ended = new ArrayDeque<>();
    private boolean calling;

    FinishedOrders(Consumer<VenueOrder> callback) {
        this.callback = callback;
    }

    @Override
    public void ended(Order order, EndReason reason) {
        ended.add(order);
    }

    @Override
    public void settled() {
        if (calling) {
            return;
        }
        calling = true;
        try {
            while (!ended.isEmpty()) {
                call(ended.remove());
            }
        } finally {
            calling = false;
        }
    }

    private void call(Order order) {
        try {
            callback.accept(Snapshots.of(order));
        } catch (RuntimeException | AssertionError e) {
            // The request has had its effect, so its reply must not turn into an error.
            Thread thread = Thread.currentThread();
            thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
        }
    }
}

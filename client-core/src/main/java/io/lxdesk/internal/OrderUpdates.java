package io.lxdesk.internal;

import io.lxdesk.OrderUpdate;
import io.lxdesk.TrackedOrder;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Brings changes to the order listeners in the order that they happened, and outside the table's lock. */
final class OrderUpdates {
    final Audience<OrderUpdate> audience;

    private final Listeners listeners;
    private final Queue<OrderUpdate> waiting = new ConcurrentLinkedQueue<>();

    OrderUpdates(Settings settings, Listeners listeners) {
        this.listeners = listeners;
        this.audience = new Audience<>("an order listener", listeners);
        settings.orderListeners.forEach(audience::add);
    }

    /** The caller holds the table's lock, and publishes once it has let go. */
    void add(Entry entry, boolean isFill) {
        entry.untold = false;
        // An order that was refused before it had an id is known to its caller alone.
        if (!audience.isEmpty() && !entry.clientOrderId.isEmpty()) {
            TrackedOrder order = entry.snapshot();
            waiting.add(new OrderUpdate(
                    order, isFill ? Optional.of(order.fills().get(order.fills().size() - 1)) : Optional.empty()));
        }
    }

    /** A second I/O thread waits here for a slow listener, which is what keeps the queue short. */
    void publish() {
        listeners.flush();
        // A listener that ends a call from inside its own callback must not be entered again.
        if (!waiting.isEmpty() && !Thread.holdsLock(this)) {
            synchronized (this) {
                for (OrderUpdate update = waiting.poll(); update != null; update = waiting.poll()) {
                    audience.tell(update);
                }
            }
        }
    }
}

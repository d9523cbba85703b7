package io.lxdesk.internal;

import io.lxdesk.OrderUpdate;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.Queries;
import io.lxdesk.spi.StreamEvent;

/** The stream of the account's orders, which the tracker reads and users hear through it. */
final class OrderFeed extends Feed<OrderUpdate> {
    private final Parts parts;

    OrderFeed(Parts parts) {
        super(Queries.ORDERS, "", parts.listeners);
        this.parts = parts;
    }

    @Override
    void onMessage(Inbound message, byte[] bytes) {
        StreamEvent event = message.event;
        if (event.kind == StreamEvent.Kind.ORDER || event.kind == StreamEvent.Kind.FILL) {
            parts.tracker.heard(event.symbol, message);
        }
    }

    // Subscribing replays nothing. Listing afterwards leaves no moment that neither covers.
    @Override
    void onActive(long nowNs) {
        parts.merge.streaming = true;
        parts.table.suspectAll();
    }

    @Override
    void onInactive() {
        parts.merge.streaming = false;
    }

    @Override
    boolean isPermanent() {
        return true;
    }
}

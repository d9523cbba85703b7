package io.lxdesk.sandbox.internal.stream;

import io.lxdesk.sandbox.internal.venue.EndReason;
import io.lxdesk.sandbox.internal.venue.Fill;
import io.lxdesk.sandbox.internal.venue.OrderBook;
import io.lxdesk.sandbox.internal.venue.OrderState;
import io.lxdesk.sandbox.internal.venue.Side;
import io.lxdesk.sandbox.internal.venue.Trade;
import java.util.List;

/** One stream message, before a dialect gives it a form. Immutable. */
public record Notice(Feed feed, long sequence, long timeMs, Body body) {
    /** What the message says. */
    public sealed interface Body {}

    /** A subscriber's whole view, best first. */
    public record BookSnapshot(String symbol, List<OrderBook.Level> bids, List<OrderBook.Level> asks, long checksum)
            implements Body {}

    /** The changed levels of one side. A quantity of zero removes a level. */
    public record BookUpdate(String symbol, Side side, List<OrderBook.Level> levels, long checksum) implements Body {}

    /** The latest trades, oldest first. */
    public record TradesSnapshot(String symbol, List<Trade> trades) implements Body {}

    /** One trade. */
    public record Traded(Trade trade) implements Body {}

    /** The live orders, oldest first. */
    public record OrdersSnapshot(List<OrderState> orders) implements Body {}

    /** The venue has taken an order. */
    public record OrderAccepted(OrderState order) implements Body {}

    /** An order is about to meet the book, or was amended. */
    public record OrderOpened(OrderState order) implements Body {}

    /** A fill, and its order just after it. */
    public record OrderFilled(OrderState order, Fill fill) implements Body {}

    /** An order's last event. */
    public record OrderDone(OrderState order, EndReason reason) implements Body {}
}

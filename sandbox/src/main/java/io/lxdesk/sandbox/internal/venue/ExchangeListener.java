package io.lxdesk.sandbox.internal.venue;

/**
 * Hears what the exchange does. Order events are the trader's only, never the house's. Only {@link #settled} may call
 * back into the exchange, which is otherwise in the middle of a change.
 */
public interface ExchangeListener {
    default void accepted(Order order) {}

    /** The order is about to meet the book, or was amended. */
    default void opened(Order order) {}

    default void filled(Order order, Fill fill) {}

    default void ended(Order order, EndReason reason) {}

    default void traded(Trade trade) {}

    /** Once for each book that a call may have changed, after its last change. */
    default void bookChanged(OrderBook book) {}

    /** A call has had all of its effects. */
    default void settled() {}
}

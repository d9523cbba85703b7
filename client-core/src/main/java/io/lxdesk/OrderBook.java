package io.lxdesk;

/**
 * A market's price levels, in {@link Amounts} units. Level 0 is the best. The book that a listener is given is the
 * client's own: reading it allocates nothing, and it may be read only until the listener returns. Any thread may keep a
 * {@link #copy()}. The client implements this; later releases may add methods.
 */
public interface OrderBook {
    String symbol();

    State state();

    /** Whether it can be traded on. */
    default boolean isLive() {
        return state() == State.LIVE;
    }

    /** The venue's number for the last change, or {@link Reply#NO_VALUE}. */
    long sequence();

    /** How many bids ({@link Side#BUY}) or asks there are. */
    int levels(Side side);

    /** Throws {@link IndexOutOfBoundsException} if there is no such level. */
    long priceUnits(Side side, int level);

    /** Throws {@link IndexOutOfBoundsException} if there is no such level. */
    long quantityUnits(Side side, int level);

    /** The book as it is now, immutable. This allocates. */
    OrderBook copy();

    /** How far a book can be trusted. */
    enum State {
        /** It follows the venue's. */
        LIVE,
        /** Nothing has come for {@code staleAfter}. It holds the last levels known. */
        STALE,
        /** It is empty until a snapshot comes: at first, and after a gap, a bad checksum or a lost connection. */
        SYNCING
    }
}

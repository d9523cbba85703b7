package io.lxdesk;

/** How an order is priced. */
public enum OrderType {
    LIMIT,
    MARKET,
    /** Becomes a limit order once the market reaches its stop price. */
    STOP_LIMIT,
    /** Becomes a market order once the market reaches its stop price. */
    STOP_MARKET;

    /** Whether it has a limit price. */
    public boolean hasPrice() {
        return this == LIMIT || this == STOP_LIMIT;
    }

    public boolean isStop() {
        return this == STOP_LIMIT || this == STOP_MARKET;
    }
}

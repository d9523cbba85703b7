package io.lxdesk.sandbox.internal.venue;

/** The order types the venue trades. A stop order waits for its trigger, then acts as the plain type. */
public enum OrderType {
    LIMIT,
    MARKET,
    STOP_LIMIT,
    STOP_MARKET;

    public boolean hasLimit() {
        return this == LIMIT || this == STOP_LIMIT;
    }

    public boolean hasStop() {
        return this == STOP_LIMIT || this == STOP_MARKET;
    }
}

package io.lxdesk.sandbox.internal.venue;

/** The order types the venue trades. */
public enum OrderType {
    LIMIT,
    MARKET
}

package io.lxdesk.sandbox.internal.venue;

/** The states of an accepted order. */
public enum OrderStatus {
    OPEN,
    PARTIALLY_FILLED,
    FILLED,
    CANCELLED
}

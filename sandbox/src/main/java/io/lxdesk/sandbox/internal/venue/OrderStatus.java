package io.lxdesk.sandbox.internal.venue;

/** The states of an accepted order. */
public enum OrderStatus {
    PENDING,
    OPEN,
    PARTIALLY_FILLED,
    FILLED,
    CANCELLED,
    EXPIRED;

    public boolean isLive() {
        return this == PENDING || this == OPEN || this == PARTIALLY_FILLED;
    }
}

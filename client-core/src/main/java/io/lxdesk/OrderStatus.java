package io.lxdesk;

/** An order's state as the venue reported it. */
public enum OrderStatus {
    PENDING,
    OPEN,
    PARTIALLY_FILLED,
    FILLED,
    CANCELLED,
    REJECTED,
    EXPIRED,
    /** The venue gave no status, or one that this release does not know. */
    UNREPORTED
}

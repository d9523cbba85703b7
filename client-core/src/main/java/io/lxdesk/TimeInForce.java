package io.lxdesk;

/** How long an order stays in the book. */
public enum TimeInForce {
    /** Rests until filled or cancelled. */
    GTC,
    /** Takes what is there and cancels the rest. */
    IOC,
    /** Fills whole at once or not at all. */
    FOK,
    /** Rests until filled, cancelled or expired. */
    GTD
}

package io.lxdesk.sandbox.internal.venue;

/** What becomes of the part of an order that cannot trade on arrival. */
public enum TimeInForce {
    GTC,
    GTD,
    IOC,
    FOK
}

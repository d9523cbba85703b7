package io.lxdesk.sandbox.internal.venue;

/** A trader's funds and orders. */
public record Account(Funds funds, OrderTable orders) {
    Account(String orderIdPrefix) {
        this(new Funds(), new OrderTable(orderIdPrefix));
    }
}

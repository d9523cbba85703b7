package io.lxdesk;

/** How an order is priced. */
public enum OrderType {
    LIMIT,
    MARKET
}

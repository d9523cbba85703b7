package io.lxdesk.sandbox.internal.stream;

import java.util.List;

/** What a subscription is to. The symbol is empty for the orders of all markets, and only a book has a depth. */
public record Topic(Feed feed, String symbol, int depth) {
    public static final List<Integer> DEPTHS = List.of(5, 10, 20, 50, 100);

    static Topic orders(String symbol) {
        return new Topic(Feed.ORDERS, symbol, 0);
    }

    /** A connection has one subscription of each name, whatever its depth. */
    String name() {
        return feed.label() + ":" + symbol;
    }
}

package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;

/** The latest trades of one market. */
public final class Tape {
    private static final int MAX_KEPT = 20;

    private final ArrayDeque<Trade> trades = new ArrayDeque<>();

    Tape() {}

    /** Oldest first. */
    public List<Trade> recent() {
        return List.copyOf(trades);
    }

    /** How many trades the market has had. */
    public long sequence() {
        return trades.isEmpty() ? 0 : trades.getLast().sequence();
    }

    public Optional<BigDecimal> lastPrice() {
        return Optional.ofNullable(trades.peekLast()).map(Trade::price);
    }

    void print(Trade trade) {
        if (trades.size() == MAX_KEPT) {
            trades.removeFirst();
        }
        trades.addLast(trade);
    }
}

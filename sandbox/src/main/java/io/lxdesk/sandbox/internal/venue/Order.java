package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayDeque;
import java.util.List;

/** An accepted order and its progress. */
public final class Order {
    private static final int MAX_FILLS_KEPT = 100;

    private final String id;
    private final Account owner;
    private final OrderTerms terms;
    private final Origin origin;
    private final long createdAtMs;
    private final ArrayDeque<Fill> fills = new ArrayDeque<>(0);
    private BigDecimal filled = BigDecimal.ZERO;
    private BigDecimal filledValue = BigDecimal.ZERO;
    private OrderStatus status = OrderStatus.OPEN;
    private long updatedAtMs;

    Order(String id, Account owner, OrderTerms terms, Origin origin, long nowMs) {
        this.id = id;
        this.owner = owner;
        this.terms = terms;
        this.origin = origin;
        this.createdAtMs = nowMs;
        this.updatedAtMs = nowMs;
    }

    public String id() {
        return id;
    }

    public OrderTerms terms() {
        return terms;
    }

    public Origin origin() {
        return origin;
    }

    public OrderStatus status() {
        return status;
    }

    public BigDecimal filled() {
        return filled;
    }

    public BigDecimal remaining() {
        return terms.quantity().subtract(filled);
    }

    /** To the nearest 10^-8, and zero before the first fill. */
    public BigDecimal averagePrice() {
        return filled.signum() == 0
                ? BigDecimal.ZERO
                : filledValue.divide(filled, Amounts.DECIMALS, RoundingMode.HALF_EVEN);
    }

    /** The latest fills, oldest first. */
    public List<Fill> fills() {
        return List.copyOf(fills);
    }

    public long createdAtMs() {
        return createdAtMs;
    }

    public long updatedAtMs() {
        return updatedAtMs;
    }

    Account owner() {
        return owner;
    }

    void fill(Fill fill) {
        if (fills.size() == MAX_FILLS_KEPT) {
            fills.removeFirst();
        }
        fills.addLast(fill);
        filled = filled.add(fill.quantity());
        filledValue = filledValue.add(fill.price().multiply(fill.quantity()));
        status = remaining().signum() == 0 ? OrderStatus.FILLED : OrderStatus.PARTIALLY_FILLED;
        updatedAtMs = fill.timeMs();
    }

    void cancel(long nowMs) {
        status = OrderStatus.CANCELLED;
        updatedAtMs = nowMs;
    }
}

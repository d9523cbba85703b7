package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.math.RoundingMode;

/** An order at one moment, for a report that is written after the order has moved on. */
public record OrderState(
        String id,
        Market market,
        OrderTerms terms,
        OrderStatus status,
        BigDecimal filled,
        BigDecimal tradedValue,
        long createdAtMs,
        long updatedAtMs) {

    public BigDecimal remaining() {
        return terms.quantity().subtract(filled);
    }

    /** To the nearest 10^-8, and zero before the first fill. */
    public BigDecimal averagePrice() {
        return filled.signum() == 0
                ? BigDecimal.ZERO
                : tradedValue.divide(filled, Amounts.DECIMALS, RoundingMode.HALF_EVEN);
    }
}

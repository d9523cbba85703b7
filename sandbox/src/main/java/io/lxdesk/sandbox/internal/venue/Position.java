package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.math.MathContext;

/** The net of an account's fills in one market. The size is negative when short. */
public record Position(BigDecimal size, BigDecimal entryPrice) {
    static final Position FLAT = new Position(BigDecimal.ZERO, BigDecimal.ZERO);

    /** Adding averages the entry price, reducing keeps it, and crossing zero starts afresh. */
    Position after(Side side, BigDecimal price, BigDecimal quantity) {
        BigDecimal change = side == Side.BUY ? quantity : quantity.negate();
        BigDecimal next = size.add(change);
        if (next.signum() != size.signum()) {
            return next.signum() == 0 ? FLAT : new Position(next, price);
        }
        if (change.signum() != size.signum()) {
            return new Position(next, entryPrice);
        }
        BigDecimal cost = entryPrice.multiply(size).add(price.multiply(change));
        return new Position(next, cost.divide(next, MathContext.DECIMAL128));
    }

    boolean isReducedBy(Side side, BigDecimal quantity) {
        return quantity.compareTo(side == Side.SELL ? size : size.negate()) <= 0;
    }
}

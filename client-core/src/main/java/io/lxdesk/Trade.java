package io.lxdesk;

import java.math.BigDecimal;
import java.time.Instant;

/**
 * A trade in a market, by anyone. Immutable; any thread may use one.
 *
 * @param afterGap whether trades before this one may have been missed. They are not made up for.
 */
public record Trade(
        String symbol,
        String tradeId,
        Side takerSide,
        long priceUnits,
        long quantityUnits,
        Instant time,
        boolean afterGap) {
    public BigDecimal price() {
        return Amounts.toDecimal(priceUnits);
    }

    public BigDecimal quantity() {
        return Amounts.toDecimal(quantityUnits);
    }
}

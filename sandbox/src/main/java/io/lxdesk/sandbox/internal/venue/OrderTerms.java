package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;

/** What a trader asks for. A market order's price is zero, and a missing client order id is empty. */
public record OrderTerms(
        String symbol,
        Side side,
        OrderType type,
        BigDecimal price,
        BigDecimal quantity,
        TimeInForce timeInForce,
        boolean postOnly,
        String clientOrderId) {

    boolean mayRest() {
        return type == OrderType.LIMIT && timeInForce == TimeInForce.GTC;
    }

    boolean accepts(BigDecimal makerPrice) {
        if (type == OrderType.MARKET) {
            return true;
        }
        return side == Side.BUY ? makerPrice.compareTo(price) <= 0 : makerPrice.compareTo(price) >= 0;
    }
}

package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;

/** What a trader asks for. An absent price, stop price or expiry is zero, and a missing client order id is empty. */
public record OrderTerms(
        String symbol,
        Side side,
        OrderType type,
        BigDecimal price,
        BigDecimal quantity,
        TimeInForce timeInForce,
        boolean postOnly,
        String clientOrderId,
        BigDecimal stopPrice,
        long expiresAtMs,
        boolean reduceOnly) {

    /** A limit order with no flags. */
    public static OrderTerms limit(
            String symbol, Side side, BigDecimal price, BigDecimal quantity, TimeInForce timeInForce) {
        return new OrderTerms(
                symbol, side, OrderType.LIMIT, price, quantity, timeInForce, false, "", BigDecimal.ZERO, 0, false);
    }

    public OrderTerms amended(BigDecimal newPrice, BigDecimal newQuantity) {
        return new OrderTerms(
                symbol,
                side,
                type,
                newPrice,
                newQuantity,
                timeInForce,
                postOnly,
                clientOrderId,
                stopPrice,
                expiresAtMs,
                reduceOnly);
    }

    boolean mayRest() {
        return type.hasLimit() && (timeInForce == TimeInForce.GTC || timeInForce == TimeInForce.GTD);
    }

    /** Whether the order can outlast the request that places it. */
    boolean mayWait() {
        return mayRest() || type.hasStop();
    }

    boolean accepts(BigDecimal makerPrice) {
        if (!type.hasLimit()) {
            return true;
        }
        return side == Side.BUY ? makerPrice.compareTo(price) <= 0 : makerPrice.compareTo(price) >= 0;
    }

    /** What this much of the order locks while it waits. A stop-market buy has only its stop price to go by. */
    BigDecimal backing(BigDecimal unfilled) {
        return side == Side.SELL ? unfilled : unfilled.multiply(type.hasLimit() ? price : stopPrice);
    }
}

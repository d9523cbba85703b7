package io.lxdesk;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * The venue's word on an order. Immutable; any thread may use one.
 * @param orderId empty if a cancel withdrew the order before it was sent
 *
 * @param clientOrderId empty if neither the request nor the reply had one
 * @param filledQuantity empty if the venue did not report it as an exact amount
 */
public record OrderAck(
        String symbol, String orderId, String clientOrderId, OrderStatus status, Optional<BigDecimal> filledQuantity) {

    /** Names this order for a cancel or a query. */
    public OrderRef ref() {
        return orderId.isEmpty()
                ? OrderRef.byClientOrderId(symbol, clientOrderId)
                : OrderRef.byOrderId(symbol, orderId);
    }
}

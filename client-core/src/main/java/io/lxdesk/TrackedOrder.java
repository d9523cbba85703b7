package io.lxdesk;

import java.math.BigDecimal;
import java.util.List;

/**
 * What the client knows of one of its orders, at one moment. Immutable; any thread may use one.
 *
 * @param order its terms, with any amendment that the venue has confirmed
 * @param clientOrderId empty while an order that was given none is waiting
 * @param orderId empty until the venue has given one
 * @param filledQuantity the sum of the fills that have been reported
 * @param fills oldest first. Only the latest 128 or more are held; listeners and the journal get all.
 */
public record TrackedOrder(
        Order order,
        String clientOrderId,
        String orderId,
        OrderState state,
        BigDecimal filledQuantity,
        List<Fill> fills) {
    public TrackedOrder {
        fills = List.copyOf(fills);
    }

    /**
     * Names this order for a cancel, an amendment or a query.
     *
     * @throws IllegalArgumentException if it has no client order id yet
     */
    public OrderRef ref() {
        return OrderRef.byClientOrderId(order.symbol(), clientOrderId);
    }
}

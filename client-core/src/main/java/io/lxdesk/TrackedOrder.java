package io.lxdesk;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * What the client knows of one of its orders, at one moment. Immutable; any thread may use one.
 *
 * @param order its terms, with any amendment that the venue has confirmed
 *
 * @param orderId empty until the venue has given one
 * @param cancelPending whether a cancel may not have worked, and the client is repeating it
 * @param filledQuantity the sum of the fills that have been reported
 * @param tradedValue price times quantity over those fills; empty if the venue left out a price
 * @param fills oldest first. Only the latest 128 or more are held; listeners and the journal get all.
 */
public record TrackedOrder(
        Order order,
        String clientOrderId,
        String orderId,
        OrderState state,
        boolean cancelPending,
        BigDecimal filledQuantity,
        Optional<BigDecimal> tradedValue,
        List<Fill> fills) {
    public TrackedOrder {
        fills = List.copyOf(fills);
    }

    /** Names this order for a cancel, an amendment or a query. */
    public OrderRef ref() {
        return OrderRef.byClientOrderId(order.symbol(), clientOrderId);
    }
}

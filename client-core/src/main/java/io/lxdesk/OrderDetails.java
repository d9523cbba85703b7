package io.lxdesk;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * An order as the venue lists it. Immutable; any thread may use one.
 *
 * @param clientOrderId empty if it has none
 * @param type empty if the venue gave none that this release knows
 * @param price zero for a market order
 * @param fills oldest first, as far as the venue lists them
 */
public record OrderDetails(
        String symbol,
        String orderId,
        String clientOrderId,
        Side side,
        Optional<OrderType> type,
        BigDecimal price,
        BigDecimal quantity,
        BigDecimal filledQuantity,
        OrderStatus status,
        Optional<BigDecimal> averagePrice,
        Optional<Instant> createdAt,
        List<Fill> fills) {
    public OrderDetails {
        fills = List.copyOf(fills);
    }

    /** Names this order for a cancel or a query. */
    public OrderRef ref() {
        return OrderRef.byOrderId(symbol, orderId);
    }
}

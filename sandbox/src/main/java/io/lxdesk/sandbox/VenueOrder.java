package io.lxdesk.sandbox;

import java.math.BigDecimal;
import java.util.List;

/**
 * An accepted order as the venue saw it at one moment. Immutable, so any thread may use it. Amounts have no trailing
 * zeros after the point.
 *
 * @param clientOrderId empty if the order had none
 * @param side {@code buy} or {@code sell}
 * @param price zero for a market order
 * @param status {@code pending}, {@code open}, {@code partially_filled}, {@code filled}, {@code cancelled} or
 *     {@code expired}
 * @param nonce in decimal, or empty if the order was not signed
 * @param connection the socket it came on, counted from 1 in order of upgrade
 * @param fills the last 100, oldest first
 * @param tradedValue the exact sum of price times quantity over all fills
 */
public record VenueOrder(
        String orderId,
        String clientOrderId,
        String symbol,
        String side,
        BigDecimal price,
        BigDecimal quantity,
        BigDecimal filled,
        String status,
        String nonce,
        int connection,
        List<VenueFill> fills,
        BigDecimal tradedValue) {

    public VenueOrder {
        fills = List.copyOf(fills);
    }
}

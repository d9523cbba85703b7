package io.lxdesk.sandbox;

import java.math.BigDecimal;

/**
 * An accepted order as the venue saw it at one moment. Immutable, so any thread may use it. Amounts have no trailing
 * zeros after the point.
 *
 * @param clientOrderId empty if the order had none
 * @param side {@code buy} or {@code sell}
 * @param price zero for a market order
 * @param status {@code open}, {@code partially_filled}, {@code filled} or {@code cancelled}
 * @param nonce in decimal, or empty if the order was not signed
 * @param connection the socket it came on, counted from 1 in order of upgrade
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
        int connection) {}

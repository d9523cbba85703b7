package io.lxdesk.sandbox;

import java.math.BigDecimal;

/**
 * One order's part in a trade. Immutable, so any thread may use it. Amounts have no trailing zeros after the point.
 *
 * @param tradeId as on the wire; both orders of a trade have the same
 */
public record VenueFill(String tradeId, BigDecimal price, BigDecimal quantity) {}

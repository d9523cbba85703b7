package io.lxdesk;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * The account's position in one market. What the venue leaves out is empty. Immutable; any thread may use one.
 *
 * @param quantity above zero if long, and below zero if short
 */
public record Position(
        String symbol,
        String positionId,
        BigDecimal quantity,
        Optional<BigDecimal> entryPrice,
        Optional<BigDecimal> markPrice,
        Optional<BigDecimal> liquidationPrice,
        Optional<BigDecimal> margin,
        Optional<BigDecimal> leverage,
        Optional<BigDecimal> unrealizedPnl) {}

package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;

/** One print. The side is the taker's, and the sequence counts its market's trades from 1. */
public record Trade(
        String id, String symbol, long sequence, Side side, BigDecimal price, BigDecimal quantity, long timeMs) {}

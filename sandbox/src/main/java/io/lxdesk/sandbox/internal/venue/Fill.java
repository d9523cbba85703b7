package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;

/** One order's part in a trade. */
public record Fill(String tradeId, BigDecimal price, BigDecimal quantity, boolean maker, long timeMs) {}

package io.lxdesk;

import java.math.BigDecimal;

/**
 * The account's holding of one asset. Immutable; any thread may use one.
 *
 * @param locked held by open orders
 */
public record Balance(String asset, BigDecimal total, BigDecimal available, BigDecimal locked) {}

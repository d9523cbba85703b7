package io.lxdesk;

/**
 * A market's trading rules, in {@link Amounts} units. Zero means that the venue sets no such rule. Immutable; any
 * thread may use one.
 */
public record Market(String symbol, long tickUnits, long lotUnits, long minQuantityUnits, long maxQuantityUnits) {}

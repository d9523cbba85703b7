package io.lxdesk;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Picks orders by market and side. Immutable; any thread may use one.
 *
 * @param symbol null for every market
 * @param side null for both
 */
public record OrderFilter(@Nullable String symbol, @Nullable Side side) {
    public static final OrderFilter ALL = new OrderFilter(null, null);

    public OrderFilter {
        if (symbol != null) {
            Order.checkText("symbol", symbol);
        }
    }

    public static OrderFilter of(String symbol) {
        return new OrderFilter(requireNonNull(symbol), null);
    }

    public OrderFilter withSide(Side value) {
        return new OrderFilter(symbol, requireNonNull(value));
    }

    public boolean matches(String orderSymbol, Side orderSide) {
        return (symbol == null || symbol.equals(orderSymbol)) && (side == null || side == orderSide);
    }
}

package io.lxdesk.internal;

import io.lxdesk.Fill;
import io.lxdesk.Order;
import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.OrderType;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import java.util.Arrays;
import java.util.Locale;

/** Lower-case names of enum constants, made once so that audit records need no allocation. */
public final class Labels {
    private static final String[] SIDES = lower(Side.values());
    private static final String[] TYPES = lower(OrderType.values());
    private static final String[] STATUSES = lower(OrderStatus.values());
    private static final String[] OUTCOMES = lower(Outcome.values());

    private static final String[] STATES = lower(OrderState.values());
    private static final String[] LIQUIDITIES = lower(Fill.Liquidity.values());
    static final String POST_ONLY = "post_only";
    static final String REDUCE_ONLY = "reduce_only";

    private Labels() {}

    public static String of(Side side) {
        return SIDES[side.ordinal()];
    }

    public static String of(OrderType type) {
        return TYPES[type.ordinal()];
    }

    static String of(OrderStatus status) {
        return STATUSES[status.ordinal()];
    }

    static String of(Outcome outcome) {
        return OUTCOMES[outcome.ordinal()];
    }

    static String of(OrderState state) {
        return STATES[state.ordinal()];
    }

    static String of(Fill.Liquidity liquidity) {
        return LIQUIDITIES[liquidity.ordinal()];
    }

    public static String flagsOf(Order order) {
        if (order.isPostOnly()) {
            return order.isReduceOnly() ? POST_ONLY + " " + REDUCE_ONLY : POST_ONLY;
        }
        return order.isReduceOnly() ? REDUCE_ONLY : "";
    }

    static <E extends Enum<E>> E parse(Class<E> type, CharSequence label) {
        return Enum.valueOf(type, label.toString().toUpperCase(Locale.ROOT));
    }

    private static String[] lower(Enum<?>[] constants) {
        return Arrays.stream(constants)
                .map(c -> c.name().toLowerCase(Locale.ROOT))
                .toArray(String[]::new);
    }
}

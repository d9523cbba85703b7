package io.lxdesk.internal;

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

    private static String[] lower(Enum<?>[] constants) {
        return Arrays.stream(constants)
                .map(c -> c.name().toLowerCase(Locale.ROOT))
                .toArray(String[]::new);
    }
}

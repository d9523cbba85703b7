package io.lxdesk.cli;

import io.lxdesk.Amounts;
import io.lxdesk.Order;
import io.lxdesk.OrderType;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * An order as a person wrote it, in a row or in flags.
 *
 * @param cell gives a column's text, which is empty if it was left out
 * @param place says where a column's text came from
 */
record OrderText(UnaryOperator<String> cell, UnaryOperator<String> place) {
    static final List<String> REQUIRED = List.of("symbol", "side", "price", "quantity");
    static final List<String> OPTIONAL =
            List.of("type", "time_in_force", "client_order_id", "stop_price", "expires_at", "post_only", "reduce_only");

    private static final int LAST_YEAR = 9999;

    Order toOrder() {
        Order order = withLifetime(priced());
        if (isSet("post_only")) {
            order = Words.at(place.apply("post_only"), order::postOnly);
        }
        if (isSet("reduce_only")) {
            order = order.reduceOnly();
        }
        return has("client_order_id") ? read("client_order_id", order::withClientOrderId) : order;
    }

    private Order priced() {
        Side side = read("side", text -> Words.parse(Side.class, text));
        OrderType type = has("type") ? read("type", text -> Words.parse(OrderType.class, text)) : OrderType.LIMIT;
        if (!type.hasPrice() && has("price")) {
            throw fault("price", "a " + Words.of(type) + " order takes no price, and would ignore it");
        }
        if (!type.isStop() && has("stop_price")) {
            throw fault(
                    "stop_price",
                    "a " + Words.of(type) + " order takes no stop price; the type for that is stop_" + Words.of(type));
        }
        long price = type.hasPrice() ? read("price", OrderText::positive) : 0;
        long quantity = read("quantity", OrderText::positive);
        Order order = read(
                "symbol",
                symbol -> type.hasPrice()
                        ? Order.limitUnits(symbol, side, price, quantity)
                        : Order.marketUnits(symbol, side, quantity));
        return type.isStop() ? order.withStopPriceUnits(read("stop_price", OrderText::positive)) : order;
    }

    private Order withLifetime(Order order) {
        TimeInForce implied = has("expires_at") ? TimeInForce.GTD : order.timeInForce();
        TimeInForce kind =
                has("time_in_force") ? read("time_in_force", text -> Words.parse(TimeInForce.class, text)) : implied;
        if (kind != TimeInForce.GTD) {
            if (has("expires_at")) {
                throw fault("expires_at", "only a gtd order expires, and this one is " + Words.of(kind));
            }
            return order.withTimeInForce(kind);
        }
        if (order.type() == OrderType.MARKET) {
            throw fault(
                    has("expires_at") ? "expires_at" : "time_in_force",
                    "a market order never rests, so it cannot be gtd");
        }
        if (!has("expires_at")) {
            throw fault("expires_at", "a gtd order needs one");
        }
        return order.withExpiry(read("expires_at", OrderText::future));
    }

    private boolean isSet(String column) {
        return has(column) && read(column, OrderText::yesOrNo);
    }

    private IllegalArgumentException fault(String column, String problem) {
        return new IllegalArgumentException(place.apply(column) + ": " + problem);
    }

    private boolean has(String column) {
        return !cell.apply(column).isEmpty();
    }

    private <T> T read(String column, Function<String, T> parser) {
        if (!has(column)) {
            throw fault(column, "a value is needed");
        }
        return Words.at(place.apply(column), () -> parser.apply(cell.apply(column)));
    }

    private static boolean yesOrNo(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "1" -> true;
            case "false", "no", "0" -> false;
            default -> throw new IllegalArgumentException("'" + text + "' is not true or false");
        };
    }

    // Without an offset, the same file would mean another time on another machine.
    private static Instant future(String text) {
        OffsetDateTime time;
        try {
            time = OffsetDateTime.parse(text);
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an ISO 8601 time with an offset, such as 2030-01-31T17:00:00Z", e);
        }
        if (time.getYear() > LAST_YEAR || time.getNano() % 1_000_000 != 0) {
            throw new IllegalArgumentException(
                    text + " is beyond the year " + LAST_YEAR + ", or finer than a millisecond");
        }
        if (!time.toInstant().isAfter(Instant.now())) {
            throw new IllegalArgumentException(text + " has passed");
        }
        return time.toInstant();
    }

    private static long positive(String text) {
        long units = Amounts.parse(text);
        if (units <= 0) {
            throw new IllegalArgumentException("must be above zero, not " + text);
        }
        return units;
    }
}

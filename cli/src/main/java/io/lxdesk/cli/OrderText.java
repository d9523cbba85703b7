package io.lxdesk.cli;

import io.lxdesk.Amounts;
import io.lxdesk.Order;
import io.lxdesk.OrderType;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import java.util.List;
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
    static final List<String> OPTIONAL = List.of("type", "time_in_force", "client_order_id");

    Order toOrder() {
        Side side = read("side", text -> Words.parse(Side.class, text));
        OrderType type = has("type") ? read("type", text -> Words.parse(OrderType.class, text)) : OrderType.LIMIT;
        if (type == OrderType.MARKET && has("price")) {
            throw new IllegalArgumentException(
                    place.apply("price") + ": a market order takes no price, and would ignore it");
        }
        long price = type == OrderType.MARKET ? 0 : read("price", OrderText::positive);
        long quantity = read("quantity", OrderText::positive);
        Order order = read(
                "symbol",
                symbol -> type == OrderType.MARKET
                        ? Order.marketUnits(symbol, side, quantity)
                        : Order.limitUnits(symbol, side, price, quantity));
        if (has("time_in_force")) {
            order = order.withTimeInForce(read("time_in_force", text -> Words.parse(TimeInForce.class, text)));
        }
        return has("client_order_id") ? read("client_order_id", order::withClientOrderId) : order;
    }

    private boolean has(String column) {
        return !cell.apply(column).isEmpty();
    }

    private <T> T read(String column, Function<String, T> parser) {
        if (!has(column)) {
            throw new IllegalArgumentException(place.apply(column) + ": a value is needed");
        }
        return Words.at(place.apply(column), () -> parser.apply(cell.apply(column)));
    }

    private static long positive(String text) {
        long units = Amounts.parse(text);
        if (units <= 0) {
            throw new IllegalArgumentException("must be above zero, not " + text);
        }
        return units;
    }
}

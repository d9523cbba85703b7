package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.Amounts;
import io.lxdesk.Balance;
import io.lxdesk.Cancellation;
import io.lxdesk.Fill;
import io.lxdesk.Market;
import io.lxdesk.OrderDetails;
import io.lxdesk.OrderStatus;
import io.lxdesk.OrderType;
import io.lxdesk.Position;
import io.lxdesk.RateBudget;
import io.lxdesk.Side;
import io.lxdesk.spi.Queries;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Reads the results that are off the order path, with Jackson. A bad one is an {@link IllegalArgumentException}. */
final class JsonRpcResults {
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    /** A number such as 1e999999999 is cheap to send and dear to compute with. */
    private static final int MAX_DIGITS = 80;

    private JsonRpcResults() {}

    static JsonNode parse(ByteBuffer result) {
        try {
            return JSON.readTree(UTF_8.decode(result).toString());
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e.getOriginalMessage(), e);
        }
    }

    static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static Queries.Login login(JsonNode result) {
        int orders = limit(result, "orders_per_second");
        int messages = limit(result, "messages_per_second");
        return new Queries.Login(
                result.path("sessionId").asText(""),
                orders > 0 && messages > 0
                        ? Optional.of(RateBudget.perSecond(orders, messages, messages))
                        : Optional.empty());
    }

    /** A limit beyond an int is the largest int, where a cut to 32 bits could leave any number. */
    private static int limit(JsonNode login, String name) {
        return (int) login.path("rate_limit").path(name).asDouble();
    }

    static List<Market> markets(JsonNode result) {
        return list(
                result,
                "symbols",
                market -> new Market(
                        symbol(market),
                        rule(market, "tick_size"),
                        rule(market, "lot_size"),
                        rule(market, "min_size"),
                        rule(market, "max_size")));
    }

    private static String symbol(JsonNode market) {
        if (!market.path("symbol").isTextual()) {
            throw new IllegalArgumentException("the result has a market without a symbol");
        }
        return market.path("symbol").textValue();
    }

    // A rule that an amount cannot hold, such as a lot of 10^-18, is left to the venue. It costs no other rule.
    private static long rule(JsonNode market, String name) {
        try {
            return Math.max(0, Amounts.toUnits(amount(market, name)));
        } catch (IllegalArgumentException absentOrOutOfRange) {
            return 0;
        }
    }

    static List<Balance> balances(JsonNode result) {
        return list(
                result,
                "balances",
                row -> new Balance(
                        text(row, "asset"), amount(row, "total"), amount(row, "available"), amount(row, "locked")));
    }

    static List<Position> positions(JsonNode result) {
        return list(result, "positions", row -> {
            BigDecimal size = amount(row, "size").abs();
            BigDecimal quantity = switch (text(row, "side")) {
                case "long" -> size;
                case "short" -> size.negate();
                default -> throw new IllegalArgumentException("a position is neither long nor short");
            };
            return new Position(
                    text(row, "market"),
                    row.path("positionId").asText(""),
                    quantity,
                    optional(row, "entryPrice"),
                    optional(row, "markPrice"),
                    optional(row, "liquidationPrice"),
                    optional(row, "margin"),
                    optional(row, "leverage"),
                    optional(row, "unrealizedPnl"));
        });
    }

    static Queries.Page page(JsonNode result, int offset) {
        List<OrderDetails> orders = list(result, "orders", JsonRpcResults::order);
        return new Queries.Page(
                orders, result.path("hasMore").asBoolean(result.path("total").asLong() > offset + orders.size()));
    }

    static OrderDetails order(JsonNode order) {
        JsonNode createdAt = order.path("createdAt");
        List<JsonNode> fills =
                order.path("fills").isArray() ? new ArrayList<>(list(order, "fills", fill -> fill)) : new ArrayList<>();
        fills.sort(Comparator.comparingLong(fill -> fill.path("timestamp").asLong()));
        return new OrderDetails(
                text(order, "market"),
                text(order, "orderId"),
                order.path("clientOrderId").asText(""),
                constant(order, "side", Side.class)
                        .orElseThrow(() -> new IllegalArgumentException("an order has no side")),
                constant(order, "type", OrderType.class),
                order.path("price").asText("").isEmpty() ? BigDecimal.ZERO : amount(order, "price"),
                amount(order, "quantity"),
                amount(order, "filledQuantity"),
                constant(order, "status", OrderStatus.class).orElse(OrderStatus.UNREPORTED),
                optional(order, "avgPrice").filter(price -> price.signum() > 0),
                createdAt.canConvertToLong()
                        ? Optional.of(Instant.ofEpochMilli(createdAt.longValue()))
                        : Optional.empty(),
                // LX does not document a fill's members, so one that cannot be read is left out rather than fatal.
                fills.stream()
                        .filter(fill -> optional(fill, "quantity").isPresent())
                        .map(JsonRpcResults::fill)
                        .toList());
    }

    private static Fill fill(JsonNode fill) {
        return new Fill(
                fill.path("tradeId").asText(""),
                amount(fill, "quantity"),
                optional(fill, "price"),
                optional(fill, "fee"),
                fill.path("feeCurrency").asText(""),
                constant(fill, "liquidity", Fill.Liquidity.class).orElse(Fill.Liquidity.UNREPORTED));
    }

    /** It never fails, since the cancel has happened whatever its result looks like. */
    static Cancellation cancellation(JsonNode result) {
        return new Cancellation(ids(result.path("cancelledOrders")), ids(result.path("failedOrders")), 0);
    }

    private static List<String> ids(JsonNode orders) {
        List<String> ids = new ArrayList<>();
        orders.forEach(order -> ids.add((order.isObject() ? order.path("orderId") : order).asText("")));
        return ids;
    }

    /** The array under that name, or the bare array. */
    private static <T> List<T> list(JsonNode result, String name, Function<JsonNode, T> reader) {
        JsonNode rows = result.isArray() ? result : result.path(name);
        if (!rows.isArray()) {
            throw new IllegalArgumentException("the result has no list of " + name);
        }
        return rows.valueStream().map(reader).toList();
    }

    private static String text(JsonNode row, String name) {
        String text = row.path(name).asText("");
        if (text.isEmpty()) {
            throw new IllegalArgumentException("the result has an entry with no " + name);
        }
        return text;
    }

    private static BigDecimal amount(JsonNode row, String name) {
        return optional(row, name)
                .orElseThrow(() ->
                        new IllegalArgumentException("the result has an entry whose " + name + " is not a number"));
    }

    private static Optional<BigDecimal> optional(JsonNode row, String name) {
        String text = row.path(name).asText("");
        try {
            return text.isEmpty() || text.length() > MAX_DIGITS
                    ? Optional.empty()
                    : Optional.of(new BigDecimal(text)).filter(amount -> Math.abs((long) amount.scale()) <= MAX_DIGITS);
        } catch (NumberFormatException e) {
            return Optional.empty();
        }
    }

    private static <E extends Enum<E>> Optional<E> constant(JsonNode row, String name, Class<E> type) {
        String text = row.path(name).asText("");
        return EnumSet.allOf(type).stream()
                .filter(constant -> name(constant).equals(text))
                .findAny();
    }
}

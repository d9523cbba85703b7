package io.lxdesk.cli;

import io.lxdesk.LxClient;
import io.lxdesk.OrderDetails;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code order list}. */
@Command(name = "list", description = "Lists the account's orders at the venue.")
final class ListCommand extends QueryCommand<OrderDetails> {
    private static final List<OrderStatus> LIVE =
            List.of(OrderStatus.PENDING, OrderStatus.OPEN, OrderStatus.PARTIALLY_FILLED);

    /** The values of {@code --status}. */
    private enum Wanted {
        LIVE,
        PENDING,
        OPEN,
        PARTIALLY_FILLED,
        FILLED,
        CANCELLED,
        REJECTED,
        EXPIRED
    }

    @Option(names = "--symbol", description = "Default: every market.")
    @Nullable
    String symbol;

    @Option(
            names = "--status",
            split = ",",
            paramLabel = "<status>",
            description = "pending, open, partially_filled, or live for those three;"
                    + " filled, cancelled, rejected or expired. Default: all.")
    List<String> statuses = new ArrayList<>();

    ListCommand() {
        super("orders", Access.ACCOUNT);
    }

    @Override
    Function<LxClient, List<OrderDetails>> query() {
        OrderFilter filter = Words.at("--symbol", () -> new OrderFilter(symbol, null));
        OrderStatus[] wanted = statuses.stream()
                .map(word -> Words.at("--status", () -> Words.parse(Wanted.class, word)))
                .flatMap(one -> one == Wanted.LIVE ? LIVE.stream() : Stream.of(OrderStatus.valueOf(one.name())))
                .distinct()
                .toArray(OrderStatus[]::new);
        return client -> client.orders(filter, wanted);
    }

    @Override
    Table<OrderDetails> table() {
        return new Table<OrderDetails>()
                .text("orderId", OrderDetails::orderId)
                .text("symbol", OrderDetails::symbol)
                .text("side", order -> Words.of(order.side()))
                .text("type", order -> order.type().map(Words::of).orElse(null))
                .optionalAmount("price", order -> Optional.of(order.price()).filter(price -> price.signum() != 0))
                .amount("quantity", OrderDetails::quantity)
                .amount("filledQuantity", OrderDetails::filledQuantity)
                .optionalAmount("averagePrice", OrderDetails::averagePrice)
                .text("status", order -> Words.of(order.status()))
                .text("clientOrderId", order -> order.clientOrderId().isEmpty() ? null : order.clientOrderId())
                .text(
                        "createdAt",
                        order -> order.createdAt().map(Instant::toString).orElse(null));
    }
}

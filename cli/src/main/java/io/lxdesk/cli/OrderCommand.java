package io.lxdesk.cli;

import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code order place} and {@code order cancel}. */
@Command(
        name = "order",
        description = "Places, cancels or submits orders.",
        subcommands = {OrderCommand.Place.class, OrderCommand.Cancel.class, SubmitCommand.class})
final class OrderCommand {
    @Command(name = "place", description = "Places one order.", sortOptions = false)
    static final class Place extends Action {
        @Option(names = "--symbol", required = true, description = "Such as BTC-USD.")
        String symbol = "";

        @Option(names = "--side", required = true, description = "buy or sell.")
        String side = "";

        @Option(names = "--price", description = "A plain decimal. A market order has none.")
        String price = "";

        @Option(names = "--quantity", required = true, description = "A plain decimal.")
        String quantity = "";

        @Option(names = "--type", description = "limit (the default) or market.")
        String type = "";

        @Option(names = "--time-in-force", description = "gtc (the default for a limit order), ioc or fok.")
        String timeInForce = "";

        @Option(names = "--client-order-id", description = "Default: a new one.")
        String clientOrderId = "";

        @Mixin
        VenueOptions venue = new VenueOptions();

        @Override
        public Integer call() throws InterruptedException {
            Map<String, String> cells = Map.of(
                    "symbol",
                    symbol,
                    "side",
                    side,
                    "price",
                    price,
                    "quantity",
                    quantity,
                    "type",
                    type,
                    "time_in_force",
                    timeInForce,
                    "client_order_id",
                    clientOrderId);
            Order order = new OrderText(
                            column -> cells.getOrDefault(column, ""), column -> "--" + column.replace('_', '-'))
                    .toOrder();
            try (Desk desk = venue.open(console)) {
                return new Sender(desk.client, console).place(order).print(console, venue.json);
            }
        }
    }

    @Command(name = "cancel", description = "Cancels one order.", sortOptions = false)
    static final class Cancel extends Action {
        @Option(names = "--symbol", required = true, description = "The order's market.")
        String symbol = "";

        @Option(names = "--order-id", description = "The venue's id.")
        String orderId = "";

        @Option(names = "--client-order-id", description = "Or the id that it was sent with.")
        String clientOrderId = "";

        @Mixin
        VenueOptions venue = new VenueOptions();

        @Override
        public Integer call() {
            if (orderId.isEmpty() == clientOrderId.isEmpty()) {
                throw new IllegalArgumentException("give either --order-id or --client-order-id");
            }
            // With a stand-in id first, so that a complaint names the flag at fault.
            Words.at("--symbol", () -> OrderRef.byOrderId(symbol, "0"));
            OrderRef order = orderId.isEmpty()
                    ? Words.at("--client-order-id", () -> OrderRef.byClientOrderId(symbol, clientOrderId))
                    : Words.at("--order-id", () -> OrderRef.byOrderId(symbol, orderId));
            try (Desk desk = venue.openWithoutWallet(console)) {
                return cancel(desk.client, order).print(console, venue.json);
            }
        }

        private OrderReport cancel(LxClient client, OrderRef order) {
            if (!console.stop.maySend()) {
                return OrderReport.notSent("cancel " + order, "interrupted");
            }
            try {
                return OrderReport.accepted("cancel " + order, client.cancel(order));
            } catch (LxException e) {
                return OrderReport.failed("cancel " + order, e);
            }
        }
    }
}

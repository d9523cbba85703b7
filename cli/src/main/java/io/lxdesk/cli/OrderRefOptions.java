package io.lxdesk.cli;

import io.lxdesk.OrderRef;
import picocli.CommandLine.Option;

/** The flags that name one order. */
final class OrderRefOptions {
    @Option(names = "--symbol", required = true, description = "The order's market.")
    String symbol = "";

    @Option(names = "--order-id", paramLabel = "<id>", description = "The venue's id.")
    String orderId = "";

    @Option(names = "--client-order-id", paramLabel = "<id>", description = "Or the id that it was sent with.")
    String clientOrderId = "";

    OrderRef toRef() {
        if (orderId.isEmpty() == clientOrderId.isEmpty()) {
            throw new IllegalArgumentException("give either --order-id or --client-order-id");
        }
        // With a stand-in id first, so that a complaint names the flag at fault.
        Words.at("--symbol", () -> OrderRef.byOrderId(symbol, "0"));
        return orderId.isEmpty()
                ? Words.at("--client-order-id", () -> OrderRef.byClientOrderId(symbol, clientOrderId))
                : Words.at("--order-id", () -> OrderRef.byOrderId(symbol, orderId));
    }
}

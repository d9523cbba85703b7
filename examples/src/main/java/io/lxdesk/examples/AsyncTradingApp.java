package io.lxdesk.examples;

import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.audit.Journal;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.ws.JsonRpcDialect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A trading application on futures: it places orders together, and handles each of the four outcomes. */
public final class AsyncTradingApp {
    private AsyncTradingApp() {}

    /** The argument is a directory for the journal and the nonces. */
    public static void main(String[] args) {
        Path home = Path.of(args[0]);
        WalletAdapter wallet = LocalKeyWallet.generate();
        try (Sandbox venue =
                        Sandbox.builder().signer(wallet.address().toString()).start();
                Journal journal = Journal.open(home.resolve("audit"));
                LxClient client = LxClient.builder()
                        .endpoint(venue.url())
                        .credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                        .dialect(JsonRpcDialect.signing(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT)))
                        .wallet(wallet, home.resolve("nonces"))
                        .gate(PolicyGate.builder(Policy.parse("maxOrderValue: 10000"))
                                .build())
                        .audit(journal)
                        .requestTimeout(Duration.ofSeconds(10))
                        .connect()) {
            List<CompletableFuture<String>> results = Stream.of(
                            Order.limit("BTC-USD", Side.BUY, "50010", "0.1"),
                            Order.limit("ETH-USD", Side.SELL, "3100", "1"),
                            Order.limit("BTC-USD", Side.BUY, "50010", "5"))
                    .map(order -> trade(client, order))
                    .toList();
            results.forEach(result -> System.out.println(result.join()));

            venue.faults().reject("lx_placeOrder", -32002, "insufficient balance");
            System.out.println(trade(client, Order.limit("LUX-USD", Side.BUY, "1.4", "100"))
                    .join());

            venue.faults().dropAfter("lx_placeOrder");
            System.out.println(trade(client, Order.limit("LUX-USD", Side.BUY, "1.51", "200"))
                    .join());
        }
    }

    /** Fills what it can, and cancels what would rest. These stages run on an I/O thread, so none blocks. */
    private static CompletableFuture<String> trade(LxClient client, Order order) {
        return client.placeAsync(order)
                .exceptionallyCompose(failure -> resolve(client, order, failure))
                .thenCompose(ack -> ack.status() == OrderStatus.FILLED
                        ? CompletableFuture.completedFuture(ack)
                        : client.cancelAsync(ack.ref()))
                .handle((ack, failure) -> order + ": " + (failure == null ? ack.status() : describe(failure)));
    }

    /** An unknown order may be live, so the venue is asked. Sending it again could trade twice. */
    private static CompletableFuture<OrderAck> resolve(LxClient client, Order order, Throwable failure) {
        if (failure instanceof LxException e && e.outcome() == Outcome.UNKNOWN) {
            return client.getOrderAsync(OrderRef.byClientOrderId(
                            order.symbol(), e.clientOrderId().orElseThrow()))
                    // If asking fails too, the order is still unknown.
                    .exceptionallyCompose(lookUp -> CompletableFuture.failedFuture(e));
        }
        return CompletableFuture.failedFuture(failure);
    }

    private static String describe(Throwable failure) {
        return failure.getCause() instanceof LxException e ? e.outcome() + ", " + e.getMessage() : failure.toString();
    }
}

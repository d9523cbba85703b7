package io.lxdesk.examples;

import io.lxdesk.Amendment;
import io.lxdesk.Amounts;
import io.lxdesk.Cancellation;
import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderBook;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderUpdate;
import io.lxdesk.Side;
import io.lxdesk.Subscription;
import io.lxdesk.Topic;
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
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A strategy that keeps one post-only bid a fixed distance below the best ask, hears its fills, and cancels everything
 * once the book can no longer be trusted. Listeners only hand events over, so the strategy's own thread may block.
 */
public final class QuotingStrategy {
    private static final String SYMBOL = "ETH-USD";
    private static final long DISTANCE = Amounts.parse("0.5");
    private static final long QUANTITY = Amounts.parse("1");

    private final LxClient client;
    private final BlockingQueue<Runnable> events = new LinkedBlockingQueue<>();
    private final Consumer<String> report;
    private @Nullable OrderRef bid;
    private long bidPrice;
    private boolean done;

    private QuotingStrategy(LxClient client, Consumer<String> report) {
        this.client = client;
        this.report = report;
    }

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
            // The market makes one move after each of the strategy's, so that every run is the same.
            Iterator<Runnable> market = List.<Runnable>of(
                            () -> venue.quote(SYMBOL, "sell", "3000.8", "5"),
                            () -> venue.trade(SYMBOL, "sell", "3000.3", "0.4"),
                            () -> {
                                venue.faults().corruptChecksum();
                                venue.quote(SYMBOL, "sell", "3000.9", "5");
                            })
                    .iterator();
            new QuotingStrategy(client, line -> {
                        System.out.println(line);
                        if (market.hasNext()) {
                            market.next().run();
                        }
                    })
                    .run();
        }
    }

    private void run() {
        Subscription subscription = client.subscribe(
                Topic.book(SYMBOL, 5, book -> {
                    // The client's own book may be read only until this listener returns.
                    OrderBook copy = book.copy();
                    events.add(() -> onBook(copy));
                }),
                Topic.orders(update -> events.add(() -> onOrder(update))));
        try (subscription) {
            while (!done) {
                events.take().run();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            // Also after a failed request, whose order may be live. With no connection this throws, and the bid stays.
            Cancellation cancellation = client.cancelAll(OrderFilter.of(SYMBOL));
            report.accept("cancelled " + cancellation.cancelled().size());
        }
    }

    private void onBook(OrderBook book) {
        if (!book.isLive() || book.levels(Side.SELL) == 0) {
            report.accept(book.isLive() ? "there is no ask to follow" : "the book is " + book.state());
            done = true;
            return;
        }
        // Following the best bid would mean chasing our own.
        long wanted = book.priceUnits(Side.SELL, 0) - DISTANCE;
        if (bid == null) {
            bid = client.place(
                            Order.limitUnits(SYMBOL, Side.BUY, wanted, QUANTITY).postOnly())
                    .ref();
            report.accept("bidding " + Amounts.format(wanted));
        } else if (wanted != bidPrice) {
            client.amend(Amendment.of(bid).withPriceUnits(wanted));
            report.accept("moved to " + Amounts.format(wanted));
        }
        bidPrice = wanted;
    }

    private void onOrder(OrderUpdate update) {
        update.fill()
                .ifPresent(fill -> report.accept("bought " + fill.quantity().toPlainString()
                        + fill.price()
                                .map(price -> " at " + price.toPlainString())
                                .orElse("")));
        done |= update.order().state().isFinished();
    }
}

package io.lxdesk.cli;

import io.lxdesk.Amounts;
import io.lxdesk.Fill;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderBook;
import io.lxdesk.OrderUpdate;
import io.lxdesk.Side;
import io.lxdesk.Subscription;
import io.lxdesk.Topic;
import io.lxdesk.sandbox.Sandbox;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The demo's steps that listen to the venue. As in {@link DemoTour}, each throws if it does not see what it shows. */
final class DemoStreams {
    private static final long PATIENCE_S = 60;

    private final LxClient client;
    private final Sandbox venue;
    private final Consumer<String> say;

    DemoStreams(LxClient client, Sandbox venue, Consumer<String> say) {
        this.client = client;
        this.venue = venue;
        this.say = say;
    }

    /** The order must be the best bid of its market. */
    void missFill(Order resting, String clientOrderId) throws InterruptedException {
        BlockingQueue<OrderUpdate> updates = new LinkedBlockingQueue<>();
        Subscription subscription = client.subscribe(Topic.orders(update -> {
            if (update.order().clientOrderId().equals(clientOrderId)) {
                updates.add(update);
            }
        }));
        try (subscription) {
            // Kept out until the trade is done, so that no connection can hear of it.
            venue.faults().refuseUpgrades(Integer.MAX_VALUE);
            venue.faults().dropConnections();
            venue.trade(
                    resting.symbol(),
                    "sell",
                    resting.price().toPlainString(),
                    resting.quantity().toPlainString());
            venue.faults().refuseUpgrades(0);
            say.accept("   with every connection down, the venue fills " + resting);
            int fills = 0;
            OrderUpdate update;
            do {
                update = next(updates);
                if (update.fill().isPresent()) {
                    Fill fill = update.fill().get();
                    fills++;
                    say.accept("   reconnected, and found a fill of "
                            + fill.quantity().toPlainString() + " at "
                            + fill.price().orElseThrow().toPlainString());
                }
            } while (!update.order().state().isFinished());
            if (fills != 1) {
                throw new IllegalStateException("one fill was reported " + fills + " times");
            }
            say.accept("   order " + update.order().orderId() + " is "
                    + Words.of(update.order().state()) + "; its fill was reported once");
        }
    }

    void followBook() throws InterruptedException {
        BlockingQueue<OrderBook> books = new LinkedBlockingQueue<>();
        Subscription subscription = client.subscribe(Topic.book("BTC-USD", 5, book -> {
            if (book.isLive()) {
                books.add(book.copy());
            }
        }));
        try (subscription) {
            OrderBook first = next(books);
            say.accept("   " + top(first));
            venue.quote("BTC-USD", "sell", "50005", "2");
            OrderBook moved = next(books);
            while (moved.sequence() == first.sequence()) {
                moved = next(books);
            }
            say.accept("   " + top(moved) + ", after a new offer");
            say.accept("   watch one with: ./lxdesk book BTC-USD");
        }
    }

    private static String top(OrderBook book) {
        return book.symbol() + ": bid " + best(book, Side.BUY) + ", ask " + best(book, Side.SELL);
    }

    private static String best(OrderBook book, Side side) {
        return Amounts.format(book.quantityUnits(side, 0)) + " at " + Amounts.format(book.priceUnits(side, 0));
    }

    private static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
        T item = queue.poll(PATIENCE_S, TimeUnit.SECONDS);
        if (item == null) {
            throw new IllegalStateException("the client heard nothing from the sandbox");
        }
        return item;
    }
}

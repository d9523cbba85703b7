package io.lxdesk.cli;

import io.lxdesk.Amendment;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderState;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.TrackedOrder;
import io.lxdesk.policy.PolicyGate;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;

/** The live demo's trading: fills, quotes, amendments, cancels, refusals, and orders that wait for approval. */
final class DemoTrader {
    private static final int QUOTES = 12;
    private static final int STEPS_BETWEEN_REQUESTS = 60;
    private static final int STEPS_BETWEEN_HALTED_TRIES = 20;
    private static final List<Order> LARGE = List.of(
            Order.limit("BTC-USD", Side.SELL, "49990", "3").withTrader("cy").withStrategy("rebalance"),
            Order.limit("ETH-USD", Side.BUY, "3001", "25").withTrader("dee").withStrategy("hedge"),
            Order.limit("LUX-USD", Side.BUY, "1.51", "40000").withTrader("cy").withStrategy("rebalance"),
            Order.limit("BTC-USD", Side.BUY, "50010", "3").withTrader("cy").withStrategy("rebalance"),
            Order.limit("ETH-USD", Side.SELL, "2999", "25").withTrader("dee").withStrategy("hedge"),
            Order.limit("LUX-USD", Side.SELL, "1.49", "40000").withTrader("cy").withStrategy("rebalance"));
    private static final List<Book> BOOKS = List.of(
            new Book("BTC-USD", "50000", "10", "0.001"),
            new Book("ETH-USD", "3000", "1", "0.02"),
            new Book("LUX-USD", "1.5", "0.01", "40"));

    private final LxClient client;
    private final PolicyGate gate;
    private final Random random = new Random();
    private final Semaphore roomToWait = new Semaphore(3);
    private long steps;
    private int asked;

    /** A market as the sandbox seeds it. */
    private record Book(String symbol, String mid, String level, String lot) {
        /** Levels above zero cross the spread, and those below it rest. */
        Order order(Side side, int levels, int lots) {
            BigDecimal away = new BigDecimal(level).multiply(BigDecimal.valueOf(side == Side.BUY ? levels : -levels));
            return Order.limit(
                    symbol,
                    side,
                    new BigDecimal(mid).add(away).toPlainString(),
                    new BigDecimal(lot).multiply(BigDecimal.valueOf(lots)).toPlainString());
        }
    }

    DemoTrader(LxClient client, PolicyGate gate) {
        this.client = client;
        this.gate = gate;
    }

    /** Whatever goes wrong with an order is part of the show, and is in the journal. One thread calls it. */
    void step() {
        long step = steps++;
        if (gate.isHalted() && step % STEPS_BETWEEN_HALTED_TRIES != 0) {
            return;
        }
        if ((step < LARGE.size() / 2 || step % STEPS_BETWEEN_REQUESTS == 0) && roomToWait.tryAcquire()) {
            client.placeAsync(LARGE.get(asked++ % LARGE.size())).whenComplete((ack, failure) -> roomToWait.release());
        }
        Book book = BOOKS.get(random.nextInt(BOOKS.size()));
        Side side = random.nextBoolean() ? Side.BUY : Side.SELL;
        int lots = 1 + random.nextInt(20);
        if (step % 4 == 0) {
            client.placeAsync(book.order(side, 2, lots)
                    .withTimeInForce(TimeInForce.IOC)
                    .withTrader(step % 12 == 0 ? "dee" : "cy")
                    .withStrategy("hedge"));
        } else if (step % 26 == 5) {
            client.placeAsync(step % 52 == 5 ? DemoTour.TOO_LARGE : Order.limit("DOGE-USD", side, "0.1", "5000"));
        } else {
            quote(book.order(side, -1 - random.nextInt(5), lots).withStrategy("quotes"));
        }
    }

    private void quote(Order order) {
        List<TrackedOrder> resting = client.openOrders().stream()
                .filter(open -> open.state() == OrderState.OPEN)
                .toList();
        if (resting.size() < QUOTES / 2 + random.nextInt(QUOTES)) {
            client.placeAsync(order);
            return;
        }
        TrackedOrder chosen = resting.get(random.nextInt(resting.size()));
        if (random.nextInt(4) == 0) {
            client.amendAsync(
                    Amendment.of(chosen.ref()).withQuantityUnits(chosen.order().quantityUnits() / 2 * 3));
        } else {
            client.cancelAsync(chosen.ref());
        }
    }
}

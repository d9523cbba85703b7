package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Amendment;
import io.lxdesk.Amounts;
import io.lxdesk.Cancellation;
import io.lxdesk.ClientBuilder;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderBook;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.PoolStatus;
import io.lxdesk.Side;
import io.lxdesk.Subscription;
import io.lxdesk.TimeInForce;
import io.lxdesk.Topic;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/** The simulation's strategy, which also moves its clock. Its orders cross each other, so many of them fill. */
final class Trader implements AutoCloseable {
    static final String SYMBOL = "SIM-USD";

    private static final int WINDOW = 48;
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    private final ClientBuilder builder;
    private final TestClock clock;
    private final Books books;
    private final Mischief mischief;
    private final Random random;
    private final AtomicInteger inFlight = new AtomicInteger();
    private final OrderRef[] recent = new OrderRef[32];
    private LxClient client;
    private int count;

    Trader(ClientBuilder builder, TestClock clock, Books books, Mischief mischief, Random random) {
        this.builder = builder;
        this.clock = clock;
        this.books = books;
        this.mischief = mischief;
        this.random = random;
        use(builder.connect());
    }

    private void use(LxClient connected) {
        client = connected;
        CompletableFuture<Subscription> book = client.subscribeAsync(Topic.book(SYMBOL, unused -> {}));
        passTimeUntil(book::isDone);
        book.join();
    }

    /** Places one order, and perhaps cancels or amends an earlier one. */
    void trade() {
        Order order = nextOrder();
        passTimeUntil(() -> inFlight.get() < WINDOW && place(order));
        if (order.clientOrderId() != null) {
            recent[random.nextInt(recent.length)] = OrderRef.byClientOrderId(SYMBOL, order.clientOrderId());
        }
        OrderRef earlier = recent[random.nextInt(recent.length)];
        int roll = random.nextInt(2000);
        Amendment amendment = earlier == null
                ? null
                : Amendment.of(earlier).withPriceUnits(price()).withQuantityUnits(quantity());
        if (roll == 0) {
            client.cancelAllAsync(OrderFilter.ALL);
        } else if (earlier != null && roll < 400) {
            client.tryCancel(earlier, Desk.IGNORE);
        } else if (earlier != null && roll < 800) {
            client.tryAmend(amendment, Desk.IGNORE);
        }
        advance(2);
    }

    private boolean place(Order order) {
        inFlight.incrementAndGet();
        boolean taken = client.tryPlace(order, reply -> {
                    books.replied(reply);
                    inFlight.decrementAndGet();
                })
                .isTaken();
        if (!taken) {
            inFlight.decrementAndGet();
        }
        return taken;
    }

    private Order nextOrder() {
        Order order = Order.limitUnits(SYMBOL, random.nextBoolean() ? Side.BUY : Side.SELL, price(), quantity());
        order = switch (random.nextInt(10)) {
            case 0, 1 -> order.withTimeInForce(TimeInForce.IOC);
            case 2 -> order.withTimeInForce(TimeInForce.FOK);
            case 3 -> order.postOnly();
            case 4 -> order.withExpiry(clock.instant().plusMillis(random.nextInt(2000)));
            default -> order;
        };
        return random.nextInt(4) == 0 ? order : order.withClientOrderId("s" + count++);
    }

    private long price() {
        return (9995 + random.nextInt(11)) * 1_000_000L;
    }

    private long quantity() {
        return (1 + random.nextInt(20)) * 100_000L;
    }

    /** Closes the client with whatever is unknown, and has a new one take over from the journal. */
    void restart() {
        client.close();
        mischief.healAll();
        // The clock stands still for the replay, however long the journal.
        CompletableFuture<LxClient> next = CompletableFuture.supplyAsync(builder::connect);
        await().atMost(PATIENCE)
                .until(() -> next.isDone() || !Desk.threads("lxdesk-io").isEmpty());
        await().pollInterval(Duration.ofMillis(10)).until(() -> {
            advance(10);
            return next.isDone();
        });
        use(next.join());
    }

    void cancelAll() {
        CompletableFuture<Cancellation> all = client.cancelAllAsync(OrderFilter.ALL);
        passTimeUntil(all::isDone);
    }

    /** Simulated time runs about ten times as fast as real time while the strategy waits. */
    void passTimeUntil(BooleanSupplier done) {
        long giveUpMs = clock.millis() + PATIENCE.toMillis();
        for (int turn = 0; !done.getAsBoolean(); turn++) {
            Desk.failIfInterrupted();
            assertThat(clock.millis())
                    .as(() -> "stuck with " + client.openOrders())
                    .isLessThan(giveUpMs);
            LockSupport.parkNanos(500_000);
            // With nothing in flight only timers are left to wait for, and a leap can time nothing out.
            advance(turn > 200 && client.poolStatus().pendingRequests() == 0 ? 100 : 5);
        }
    }

    private void advance(int ms) {
        long beforeMs = clock.millis();
        clock.advance(Duration.ofMillis(ms));
        mischief.tick(beforeMs);
    }

    boolean isQuiet() {
        PoolStatus pool = client.poolStatus();
        return inFlight.get() == 0
                && pool.pendingRequests() == 0
                && pool.active() > 0
                && client.openOrders().stream()
                        .allMatch(order -> order.state() == OrderState.OPEN
                                && order.order().timeInForce() != TimeInForce.GTD);
    }

    Set<String> openOrders() {
        return client.openOrders().stream()
                .map(open -> describe(
                        open.clientOrderId(), open.order().price(), open.order().quantity(), open.filledQuantity()))
                .collect(Collectors.toSet());
    }

    static String describe(String id, BigDecimal price, BigDecimal quantity, BigDecimal filled) {
        return id + ": " + filled.toPlainString() + " of " + quantity.toPlainString() + " at " + price.toPlainString();
    }

    /** The market holds only our orders, so its book is their sum. */
    boolean bookIsTheVenues() {
        OrderBook book = client.book(SYMBOL).orElseThrow();
        Map<Long, Long> levels = new HashMap<>();
        for (Side side : Side.values()) {
            for (int i = 0; i < book.levels(side); i++) {
                levels.put(book.priceUnits(side, i), book.quantityUnits(side, i));
            }
        }
        return book.isLive()
                && levels.equals(client.openOrders().stream()
                        .collect(Collectors.toMap(
                                open -> open.order().priceUnits(),
                                open -> open.order().quantityUnits() - Amounts.toUnits(open.filledQuantity()),
                                Long::sum)));
    }

    @Override
    public void close() {
        client.close();
    }
}

package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/** The house quoting, cancelling and trading at random, so that books move with no client trading. */
public final class Activity {
    private static final int MAX_QUOTES = 40;
    private static final int MAX_STEPS_FROM_MID = 20;
    private static final BigDecimal STEP_OF_MID = new BigDecimal("0.00002");
    private static final BigDecimal HALF = new BigDecimal("0.5");
    private static final MathContext SIZE_DIGITS = new MathContext(3);

    private final Exchange exchange;
    private final Random random;
    private final Map<String, List<Order>> quotes = new HashMap<>();

    public Activity(Exchange exchange, long seed) {
        this.exchange = exchange;
        this.random = new Random(seed);
    }

    /** Makes one move in each market that has a price. */
    public void step() {
        for (Market market : exchange.markets()) {
            OrderBook book = exchange.book(market.symbol());
            try {
                mid(book).ifPresent(mid -> move(book, mid));
            } catch (Refusal full) {
                // A test has filled the house's table of open orders, which must not end the activity for good.
            }
        }
    }

    private void move(OrderBook book, BigDecimal mid) {
        Market market = book.market();
        List<Order> own = quotes.computeIfAbsent(market.symbol(), symbol -> new ArrayList<>());
        own.removeIf(order -> !order.status().isLive());
        Side side = random.nextBoolean() ? Side.BUY : Side.SELL;
        int roll = random.nextInt(10);
        if (roll < 2) {
            best(book, side.opposite()).ifPresent(price -> place(market, side, price, TimeInForce.IOC));
        } else if (own.size() == MAX_QUOTES || (roll < 4 && !own.isEmpty())) {
            exchange.cancel(own.remove(random.nextInt(own.size())));
        } else {
            BigDecimal step = onGrid(mid.multiply(STEP_OF_MID), market.tickSize());
            BigDecimal away = step.multiply(BigDecimal.valueOf(1L + random.nextInt(MAX_STEPS_FROM_MID)));
            BigDecimal price = onGrid(side == Side.BUY ? mid.subtract(away) : mid.add(away), market.tickSize());
            own.add(place(market, side, price, TimeInForce.GTC));
        }
    }

    private Order place(Market market, Side side, BigDecimal price, TimeInForce timeInForce) {
        BigDecimal value = BigDecimal.valueOf(100L + random.nextInt(10_000));
        BigDecimal quantity = onGrid(value.divide(price, SIZE_DIGITS).min(Market.MAX_SIZE), market.lotSize());
        return exchange.placeForHouse(OrderTerms.limit(market.symbol(), side, price, quantity, timeInForce));
    }

    private static Optional<BigDecimal> mid(OrderBook book) {
        Optional<BigDecimal> bid = best(book, Side.BUY);
        Optional<BigDecimal> ask = best(book, Side.SELL);
        if (bid.isPresent() && ask.isPresent()) {
            return Optional.of(bid.get().add(ask.get()).multiply(HALF));
        }
        return bid.or(() -> ask).or(book.tape()::lastPrice);
    }

    private static Optional<BigDecimal> best(OrderBook book, Side side) {
        return book.levels(side, 1).stream().findFirst().map(OrderBook.Level::price);
    }

    /** The nearest positive multiple of the step. */
    private static BigDecimal onGrid(BigDecimal amount, BigDecimal step) {
        return amount.divide(step, 0, RoundingMode.HALF_EVEN)
                .max(BigDecimal.ONE)
                .multiply(step);
    }
}

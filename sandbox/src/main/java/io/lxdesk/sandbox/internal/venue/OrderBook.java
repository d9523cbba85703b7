package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The resting orders of one market, in price and then time priority, with its stop orders and its tape. */
public final class OrderBook {
    /** The orders resting at one price. */
    public record Level(BigDecimal price, BigDecimal quantity, int orders) {}

    /** What an order would trade now. */
    record Sweep(BigDecimal quantity, BigDecimal value) {}

    /** Keeps its own total, so that reading a level does not visit its orders. */
    private static final class Line {
        private final Set<Order> orders = new LinkedHashSet<>();
        private BigDecimal quantity = BigDecimal.ZERO;
    }

    private final Market market;
    private final NavigableMap<BigDecimal, Line> bids = new TreeMap<>(Comparator.reverseOrder());
    private final NavigableMap<BigDecimal, Line> asks = new TreeMap<>();
    private final Stops stops = new Stops();
    private final Tape tape = new Tape();
    private long sequence;

    OrderBook(Market market) {
        this.market = market;
    }

    public Market market() {
        return market;
    }

    public Tape tape() {
        return tape;
    }

    /** Rises by one with each change to a resting order. */
    public long sequence() {
        return sequence;
    }

    /** Best first. */
    public List<Level> levels(Side side, int depth) {
        List<Level> levels = new ArrayList<>();
        for (Map.Entry<BigDecimal, Line> line : lines(side).entrySet()) {
            if (levels.size() == depth) {
                break;
            }
            levels.add(new Level(
                    line.getKey(),
                    line.getValue().quantity,
                    line.getValue().orders.size()));
        }
        return levels;
    }

    Stops stops() {
        return stops;
    }

    /** The order that this taker would trade with next. */
    @Nullable
    Order nextMaker(OrderTerms taker) {
        Map.Entry<BigDecimal, Line> best = lines(taker.side().opposite()).firstEntry();
        return best != null && taker.accepts(best.getKey())
                ? best.getValue().orders.iterator().next()
                : null;
    }

    /** Changes nothing, so that the order can still be refused. */
    Sweep sweep(OrderTerms taker) {
        BigDecimal wanted = taker.quantity();
        BigDecimal value = BigDecimal.ZERO;
        for (Map.Entry<BigDecimal, Line> line : lines(taker.side().opposite()).entrySet()) {
            if (wanted.signum() == 0 || !taker.accepts(line.getKey())) {
                break;
            }
            BigDecimal quantity = wanted.min(line.getValue().quantity);
            value = value.add(quantity.multiply(line.getKey()));
            wanted = wanted.subtract(quantity);
        }
        return new Sweep(taker.quantity().subtract(wanted), value);
    }

    void add(Order order) {
        Line line = lines(order.terms().side()).computeIfAbsent(order.terms().price(), price -> new Line());
        line.orders.add(order);
        line.quantity = line.quantity.add(order.remaining());
        sequence++;
    }

    void remove(Order order) {
        reduce(order, order.remaining());
    }

    /** Call before the order itself changes. It leaves the book if this is all that remains of it. */
    void reduce(Order order, BigDecimal quantity) {
        Map<BigDecimal, Line> lines = lines(order.terms().side());
        Line line = Objects.requireNonNull(lines.get(order.terms().price()));
        line.quantity = line.quantity.subtract(quantity);
        if (quantity.compareTo(order.remaining()) == 0) {
            line.orders.remove(order);
        }
        if (line.orders.isEmpty()) {
            lines.remove(order.terms().price());
        }
        sequence++;
    }

    void resetSequence() {
        sequence = 0;
    }

    private NavigableMap<BigDecimal, Line> lines(Side side) {
        return side == Side.BUY ? bids : asks;
    }
}

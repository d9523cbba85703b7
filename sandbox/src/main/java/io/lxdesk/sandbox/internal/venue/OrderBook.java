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

/** The resting orders of one market, in price and then time priority. */
public final class OrderBook {
    /** The orders resting at one price. */
    public record Level(BigDecimal price, BigDecimal quantity, int orders) {}

    record Match(Order maker, BigDecimal quantity) {
        BigDecimal price() {
            return maker.terms().price();
        }

        BigDecimal value() {
            return price().multiply(quantity);
        }
    }

    private final Market market;
    private final NavigableMap<BigDecimal, Set<Order>> bids = new TreeMap<>(Comparator.reverseOrder());
    private final NavigableMap<BigDecimal, Set<Order>> asks = new TreeMap<>();
    private long sequence;

    OrderBook(Market market) {
        this.market = market;
    }

    public Market market() {
        return market;
    }

    /** Rises by one with each change to a resting order. */
    public long sequence() {
        return sequence;
    }

    /** Best first. */
    public List<Level> levels(Side side, int depth) {
        return queues(side).entrySet().stream()
                .limit(depth)
                .map(queue -> new Level(
                        queue.getKey(),
                        queue.getValue().stream().map(Order::remaining).reduce(BigDecimal.ZERO, BigDecimal::add),
                        queue.getValue().size()))
                .toList();
    }

    /** The trades an order would make now. Changes nothing, so that the order can still be refused. */
    List<Match> matches(OrderTerms taker) {
        List<Match> matches = new ArrayList<>();
        BigDecimal wanted = taker.quantity();
        for (Map.Entry<BigDecimal, Set<Order>> queue :
                queues(taker.side().opposite()).entrySet()) {
            if (!taker.accepts(queue.getKey())) {
                break;
            }
            for (Order maker : queue.getValue()) {
                BigDecimal quantity = wanted.min(maker.remaining());
                matches.add(new Match(maker, quantity));
                wanted = wanted.subtract(quantity);
                if (wanted.signum() == 0) {
                    return matches;
                }
            }
        }
        return matches;
    }

    void add(Order order) {
        queues(order.terms().side())
                .computeIfAbsent(order.terms().price(), price -> new LinkedHashSet<>())
                .add(order);
        sequence++;
    }

    void remove(Order order) {
        Map<BigDecimal, Set<Order>> queues = queues(order.terms().side());
        Set<Order> queue = Objects.requireNonNull(queues.get(order.terms().price()));
        queue.remove(order);
        if (queue.isEmpty()) {
            queues.remove(order.terms().price());
        }
        sequence++;
    }

    void fill(Order maker, Fill fill) {
        maker.fill(fill);
        if (maker.status() == OrderStatus.FILLED) {
            remove(maker);
        } else {
            sequence++;
        }
    }

    private NavigableMap<BigDecimal, Set<Order>> queues(Side side) {
        return side == Side.BUY ? bids : asks;
    }
}

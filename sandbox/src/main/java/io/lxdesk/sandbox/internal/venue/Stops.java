package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.TreeSet;

/** The pending stop orders of one market, nearest to their trigger first. */
final class Stops {
    private static final Comparator<Order> BY_STOP =
            Comparator.comparing(order -> order.terms().stopPrice());

    private final NavigableSet<Order> buys = new TreeSet<>(BY_STOP.thenComparingLong(Order::priority));
    private final NavigableSet<Order> sells = new TreeSet<>(BY_STOP.reversed().thenComparingLong(Order::priority));
    private long lastPriority;

    void add(Order order) {
        order.prioritize(++lastPriority);
        side(order).add(order);
    }

    void remove(Order order) {
        side(order).remove(order);
    }

    /** Moves the orders that a trade at this price triggers. */
    void trigger(BigDecimal price, Queue<Order> triggered) {
        while (!buys.isEmpty() && price.compareTo(buys.first().terms().stopPrice()) >= 0) {
            triggered.add(buys.pollFirst());
        }
        while (!sells.isEmpty() && price.compareTo(sells.first().terms().stopPrice()) <= 0) {
            triggered.add(sells.pollFirst());
        }
    }

    private NavigableSet<Order> side(Order order) {
        return order.terms().side() == Side.BUY ? buys : sells;
    }
}

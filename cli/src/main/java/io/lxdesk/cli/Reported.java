package io.lxdesk.cli;

import io.lxdesk.Cancellation;
import io.lxdesk.LxClient;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderStatus;
import io.lxdesk.TrackedOrder;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The fills and endings that a command has reported. The venue's events about them follow its replies, and a client
 * that closed before they came would leave them for the next run to find, and to announce as news.
 */
final class Reported {
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    private static final Set<OrderStatus> ENDINGS =
            Set.of(OrderStatus.FILLED, OrderStatus.CANCELLED, OrderStatus.EXPIRED, OrderStatus.REJECTED);

    private final Set<String> ended = new HashSet<>();
    private final Map<String, BigDecimal> filled = new HashMap<>();

    void add(OrderAck ack) {
        if (ENDINGS.contains(ack.status())) {
            ended.add(ack.orderId());
        } else {
            ack.filledQuantity().ifPresent(quantity -> filled.put(ack.orderId(), quantity));
        }
    }

    void add(Cancellation cancellation) {
        ended.addAll(cancellation.cancelled());
    }

    void awaitRecords(LxClient client) {
        long startNs = System.nanoTime();
        try {
            while (client.openOrders().stream().anyMatch(this::isBehind)
                    && System.nanoTime() - startNs < PATIENCE.toNanos()) {
                Thread.sleep(5);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private boolean isBehind(TrackedOrder order) {
        return ended.contains(order.orderId())
                || order.filledQuantity().compareTo(filled.getOrDefault(order.orderId(), BigDecimal.ZERO)) < 0;
    }
}

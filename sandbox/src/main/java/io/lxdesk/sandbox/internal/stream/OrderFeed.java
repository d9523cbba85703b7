package io.lxdesk.sandbox.internal.stream;

import io.lxdesk.sandbox.internal.stream.Outbox.Delivery;
import io.lxdesk.sandbox.internal.venue.EndReason;
import io.lxdesk.sandbox.internal.venue.ExchangeListener;
import io.lxdesk.sandbox.internal.venue.Fill;
import io.lxdesk.sandbox.internal.venue.Order;
import io.lxdesk.sandbox.internal.venue.OrderState;
import io.lxdesk.sandbox.internal.venue.OrderTable;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Function;

/** The {@code orders} channel. An event has one sequence among all orders and another among its market's. */
final class OrderFeed implements ExchangeListener {
    private static final String ALL_MARKETS = "";
    private static final int MAX_FILLS_KEPT = 100;

    private record Event(String symbol, Notice amongAll, Notice inMarket) {}

    private final Subscriptions subscriptions;
    private final Outbox outbox;
    private final Clock clock;
    private final Map<String, Long> sequences = new HashMap<>();
    private final Queue<Event> fills = new ArrayDeque<>();

    OrderFeed(Subscriptions subscriptions, Outbox outbox, Clock clock) {
        this.subscriptions = subscriptions;
        this.outbox = outbox;
        this.clock = clock;
    }

    Notice snapshot(String symbol, OrderTable orders) {
        Optional<String> filter = symbol.isEmpty() ? Optional.empty() : Optional.of(symbol);
        List<OrderState> live =
                orders.live(filter, Optional.empty()).stream().map(Order::state).toList();
        return new Notice(
                Feed.ORDERS, sequences.getOrDefault(symbol, 0L), clock.millis(), new Notice.OrdersSnapshot(live));
    }

    void redeliverFills() {
        fills.forEach(this::post);
    }

    @Override
    public void accepted(Order order) {
        publish(order, Notice.OrderAccepted::new);
    }

    @Override
    public void opened(Order order) {
        publish(order, Notice.OrderOpened::new);
    }

    @Override
    public void filled(Order order, Fill fill) {
        if (fills.size() == MAX_FILLS_KEPT) {
            fills.remove();
        }
        fills.add(publish(order, state -> new Notice.OrderFilled(state, fill)));
    }

    @Override
    public void ended(Order order, EndReason reason) {
        publish(order, state -> new Notice.OrderDone(state, reason));
    }

    private Event publish(Order order, Function<OrderState, Notice.Body> describe) {
        OrderState state = order.state();
        Notice.Body body = describe.apply(state);
        String symbol = state.terms().symbol();
        Event event = new Event(symbol, next(ALL_MARKETS, state, body), next(symbol, state, body));
        post(event);
        return event;
    }

    private Notice next(String symbol, OrderState order, Notice.Body body) {
        return new Notice(Feed.ORDERS, sequences.merge(symbol, 1L, Long::sum), order.updatedAtMs(), body);
    }

    private void post(Event event) {
        outbox.post(List.of(
                new Delivery(event.amongAll(), subscriptions.to(Topic.orders(ALL_MARKETS))),
                new Delivery(event.inMarket(), subscriptions.to(Topic.orders(event.symbol())))));
    }
}

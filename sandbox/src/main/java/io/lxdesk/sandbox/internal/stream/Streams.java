package io.lxdesk.sandbox.internal.stream;

import io.lxdesk.sandbox.internal.venue.Exchange;
import java.time.Clock;
import java.util.List;

/** Turns what the exchange does into notices for subscribers. Nothing is sent before {@link #flush}. */
public final class Streams {
    private final Exchange exchange;
    private final Subscriptions subscriptions = new Subscriptions();
    private final StreamFaults faults = new StreamFaults();
    private final Outbox outbox = new Outbox(faults);
    private final MarketFeeds markets;
    private final OrderFeed orders;
    private long lastSubscription;

    public Streams(Exchange exchange, Clock clock) {
        this.exchange = exchange;
        this.markets = new MarketFeeds(subscriptions, outbox, clock);
        this.orders = new OrderFeed(subscriptions, outbox, clock);
        exchange.listen(markets);
        exchange.listen(orders);
    }

    public Subscriptions subscriptions() {
        return subscriptions;
    }

    public StreamFaults faults() {
        return faults;
    }

    /** Queues the snapshot and returns the subscription's id. The caller has checked the market and any login. */
    public String subscribe(Subscriber subscriber, Topic topic) {
        Subscription subscription = subscriptions.add(subscriber, topic);
        Notice snapshot = switch (topic.feed()) {
            case ORDERBOOK -> markets.bookSnapshot(topic, exchange.book(topic.symbol()));
            case TRADES -> markets.tradesSnapshot(exchange.book(topic.symbol()));
            case ORDERS -> orders.snapshot(topic.symbol(), exchange.trader().orders());
        };
        outbox.post(snapshot, List.of(subscription));
        lastSubscription++;
        return "sub-" + lastSubscription;
    }

    public void repeatLast(Feed feed) {
        subscriptions
                .all()
                .filter(subscription -> subscription.topic().feed() == feed)
                .forEach(subscription ->
                        subscription.lastSent().ifPresent(last -> outbox.post(last, List.of(subscription))));
    }

    public void redeliverFills() {
        orders.redeliverFills();
    }

    /** Only when nobody is subscribed, since a subscriber would get no more updates. */
    public void resetBookSequences() {
        markets.forgetViews();
        exchange.resetSequences();
    }

    public void flush() {
        outbox.flush();
    }
}

package io.lxdesk.sandbox.internal.stream;

import io.lxdesk.sandbox.internal.venue.ExchangeListener;
import io.lxdesk.sandbox.internal.venue.OrderBook;
import io.lxdesk.sandbox.internal.venue.Trade;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The {@code orderbook} and {@code trades} channels. */
final class MarketFeeds implements ExchangeListener {
    private final Subscriptions subscriptions;
    private final Outbox outbox;
    private final Clock clock;
    private final Map<Topic, BookView> views = new HashMap<>();

    MarketFeeds(Subscriptions subscriptions, Outbox outbox, Clock clock) {
        this.subscriptions = subscriptions;
        this.outbox = outbox;
        this.clock = clock;
    }

    Notice bookSnapshot(Topic topic, OrderBook book) {
        BookView view = views.computeIfAbsent(topic, key -> new BookView(book, key.depth()));
        long nowMs = clock.millis();
        // Only a view without subscribers falls behind, so nobody is due these updates.
        view.refresh(nowMs);
        return view.snapshot(nowMs);
    }

    Notice tradesSnapshot(OrderBook book) {
        return new Notice(
                Feed.TRADES,
                book.tape().sequence(),
                clock.millis(),
                new Notice.TradesSnapshot(book.market().symbol(), book.tape().recent()));
    }

    void forgetViews() {
        views.clear();
    }

    @Override
    public void traded(Trade trade) {
        outbox.post(
                new Notice(Feed.TRADES, trade.sequence(), trade.timeMs(), new Notice.Traded(trade)),
                subscriptions.to(new Topic(Feed.TRADES, trade.symbol(), 0)));
    }

    @Override
    public void bookChanged(OrderBook book) {
        for (int depth : Topic.DEPTHS) {
            Topic topic = new Topic(Feed.ORDERBOOK, book.market().symbol(), depth);
            List<Subscription> audience = subscriptions.to(topic);
            BookView view = views.get(topic);
            if (view != null && !audience.isEmpty()) {
                view.refresh(clock.millis()).forEach(update -> outbox.post(update, audience));
            }
        }
    }
}

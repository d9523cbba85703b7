package io.lxdesk.sandbox.internal.stream;

import io.lxdesk.sandbox.internal.venue.OrderBook;
import io.lxdesk.sandbox.internal.venue.OrderBook.Level;
import io.lxdesk.sandbox.internal.venue.Side;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A book as the subscribers to one depth last saw it. They share its sequence. */
final class BookView {
    private final OrderBook book;
    private final int depth;
    private List<Level> bids;
    private List<Level> asks;
    private long sequence = 1;

    BookView(OrderBook book, int depth) {
        this.book = book;
        this.depth = depth;
        this.bids = book.levels(Side.BUY, depth);
        this.asks = book.levels(Side.SELL, depth);
    }

    Notice snapshot(long nowMs) {
        return new Notice(
                Feed.ORDERBOOK,
                sequence,
                nowMs,
                new Notice.BookSnapshot(book.market().symbol(), bids, asks, Checksum.of(bids, asks)));
    }

    /** Catches up with the book, and returns an update for each side that differed. */
    List<Notice> refresh(long nowMs) {
        List<Level> newBids = book.levels(Side.BUY, depth);
        List<Level> newAsks = book.levels(Side.SELL, depth);
        List<Notice> updates = new ArrayList<>(2);
        // The side that gave way goes first, or the view would be crossed between the two updates.
        if (!newBids.isEmpty()
                && !asks.isEmpty()
                && newBids.get(0).price().compareTo(asks.get(0).price()) >= 0) {
            update(Side.SELL, newAsks, nowMs, updates);
            update(Side.BUY, newBids, nowMs, updates);
        } else {
            update(Side.BUY, newBids, nowMs, updates);
            update(Side.SELL, newAsks, nowMs, updates);
        }
        return updates;
    }

    private void update(Side side, List<Level> levels, long nowMs, List<Notice> updates) {
        List<Level> changes = changes(side, side == Side.BUY ? bids : asks, levels);
        if (changes.isEmpty()) {
            return;
        }
        if (side == Side.BUY) {
            bids = levels;
        } else {
            asks = levels;
        }
        sequence++;
        updates.add(new Notice(
                Feed.ORDERBOOK,
                sequence,
                nowMs,
                new Notice.BookUpdate(book.market().symbol(), side, changes, Checksum.of(bids, asks))));
    }

    /** Removals come first, so that a subscriber never holds more levels than its depth. */
    private static List<Level> changes(Side side, List<Level> before, List<Level> after) {
        List<Level> removed = new ArrayList<>();
        List<Level> set = new ArrayList<>();
        int direction = side == Side.BUY ? -1 : 1;
        int old = 0;
        for (Level level : after) {
            while (old < before.size() && direction * before.get(old).price().compareTo(level.price()) < 0) {
                removed.add(gone(before.get(old++)));
            }
            boolean held = old < before.size() && before.get(old).price().compareTo(level.price()) == 0;
            if (!held || before.get(old).quantity().compareTo(level.quantity()) != 0) {
                set.add(level);
            }
            if (held) {
                old++;
            }
        }
        before.subList(old, before.size()).forEach(level -> removed.add(gone(level)));
        removed.addAll(set);
        return removed;
    }

    private static Level gone(Level level) {
        return new Level(level.price(), BigDecimal.ZERO, 0);
    }
}

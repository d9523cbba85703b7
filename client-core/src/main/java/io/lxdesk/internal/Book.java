package io.lxdesk.internal;

import io.lxdesk.OrderBook;
import io.lxdesk.Reply;
import io.lxdesk.Side;
import io.lxdesk.spi.StreamEvent;
import java.util.function.ToLongFunction;

/**
 * A book on primitive arrays. One thread at a time changes and reads it; any may {@link #copy} it, which is what the
 * lock is for. Tests compare it with a sorted map.
 */
public final class Book implements OrderBook {
    /** What came of a message. After any but the first two the book is empty. */
    public enum Result {
        APPLIED,
        /** It is a repeat, a delta with no snapshot to follow, or not about levels. */
        IGNORED,
        GAP,
        BAD_CHECKSUM,
        BAD_LEVEL
    }

    private final String symbol;
    private final ToLongFunction<OrderBook> checksum;
    private final BookSide bids;
    private final BookSide asks;
    private State state = State.SYNCING;
    private long sequence = Reply.NO_VALUE;
    private boolean atSnapshot;

    public Book(String symbol, ToLongFunction<OrderBook> checksum) {
        this(symbol, checksum, new BookSide(1), new BookSide(-1));
    }

    private Book(String symbol, ToLongFunction<OrderBook> checksum, BookSide bids, BookSide asks) {
        this.symbol = symbol;
        this.checksum = checksum;
        this.bids = bids;
        this.asks = asks;
    }

    public synchronized Result apply(StreamEvent event) {
        boolean snapshot = event.kind == StreamEvent.Kind.BOOK_SNAPSHOT;
        if (snapshot) {
            clear();
        } else if (event.kind != StreamEvent.Kind.BOOK_DELTA || state == State.SYNCING || isRepeat(event)) {
            return Result.IGNORED;
        } else if (!follows(event)) {
            return fail(Result.GAP);
        }
        if (!bids.apply(event.bids, snapshot) || !asks.apply(event.asks, snapshot)) {
            return fail(Result.BAD_LEVEL);
        }
        // Some venues send it as a signed 32-bit number.
        if (event.checksum != Reply.NO_VALUE && (int) event.checksum != (int) checksum.applyAsLong(this)) {
            return fail(Result.BAD_CHECKSUM);
        }
        sequence = event.sequence;
        atSnapshot = snapshot;
        state = State.LIVE;
        return Result.APPLIED;
    }

    /** Deltas that a snapshot already holds may trail it. Later, going back means that the venue counts anew. */
    private boolean isRepeat(StreamEvent delta) {
        return delta.sequence != Reply.NO_VALUE
                && (delta.sequence == sequence || (atSnapshot && delta.sequence < sequence));
    }

    private boolean follows(StreamEvent delta) {
        if (sequence == Reply.NO_VALUE) {
            return true;
        }
        return delta.previousSequence != Reply.NO_VALUE
                ? delta.previousSequence == sequence
                : delta.sequence == sequence + 1;
    }

    private Result fail(Result why) {
        clear();
        return why;
    }

    synchronized void clear() {
        bids.clear();
        asks.clear();
        state = State.SYNCING;
        sequence = Reply.NO_VALUE;
    }

    /** Returns whether it was live. */
    synchronized boolean markStale() {
        boolean live = isLive();
        state = live ? State.STALE : state;
        return live;
    }

    @Override
    public synchronized Book copy() {
        Book copy = new Book(symbol, checksum, bids.copy(), asks.copy());
        copy.state = state;
        copy.sequence = sequence;
        return copy;
    }

    @Override
    public String symbol() {
        return symbol;
    }

    @Override
    public State state() {
        return state;
    }

    @Override
    public long sequence() {
        return sequence;
    }

    @Override
    public int levels(Side side) {
        return of(side).size();
    }

    @Override
    public long priceUnits(Side side, int level) {
        return of(side).priceUnits(level);
    }

    @Override
    public long quantityUnits(Side side, int level) {
        return of(side).quantityUnits(level);
    }

    private BookSide of(Side side) {
        return side == Side.BUY ? bids : asks;
    }
}

package io.lxdesk.internal;

import io.lxdesk.Order;
import io.lxdesk.ReplyHandler;
import io.lxdesk.spi.Verdict;
import io.lxdesk.spi.WireBuffer;
import java.time.InstantSource;
import org.jspecify.annotations.Nullable;

/** One request from its claim to its outcome. It is reused, and only the owner of its slot touches it. */
final class Call {
    static final ReplyHandler NO_HANDLER = reply -> {};
    static final long NO_EXPIRY = Long.MAX_VALUE;

    final WireBuffer wire = new WireBuffer(512);
    final Verdict verdict = new Verdict();
    final StringBuilder clientOrderId = new StringBuilder(40);

    long id;
    long trace;
    Operation operation = Operation.SETUP;
    ReplyHandler handler = NO_HANDLER;
    String symbol = "";

    /** For the records of a request that has no order: the client's, or else those of the order that it is about. */
    @Nullable
    String trader;

    @Nullable
    String strategy;

    @Nullable
    Order order;

    @Nullable
    Connection connection;

    /** Whether the gate holds a reservation for the order. Its entry takes that over. */
    boolean reserved;

    /** The tracked order that it is about, which may since have left that entry. */
    @Nullable
    Entry entry;

    private long entryTrace;

    /** Its account's turn, which ends with it. */
    @Nullable
    Write write;
    /** The connection that its order is still travelling on. */
    @Nullable
    Connection follow;

    /** Whether the venue had not yet accepted its order when it began. */
    boolean beforeAcceptance;

    /** The order's reserved value and quantity, and its price, before this amendment. */
    long heldBeforeUnits;

    long quantityBeforeUnits;
    long priceBeforeUnits;

    /** Whether the journal has its send record and no outcome. */
    boolean openInJournal;

    /** The part of the rate budget that counted it. */
    @Nullable
    RateWindow window;

    /** The part in which it holds a place while it is signed. */
    @Nullable
    RateWindow claim;

    long startNs;
    long timeoutNs;

    /** When its signature expires, in Unix milliseconds. */
    long expiryMs;

    void track(Entry about) {
        trader = trader != null ? trader : about.order.trader();
        strategy = strategy != null ? strategy : about.order.strategy();
        entry = about;
        entryTrace = about.trace;
    }

    /** Its order's entry, if that is still held. The caller has the table's lock. */
    @Nullable
    Entry tracked() {
        return entry != null && entry.trace == entryTrace ? entry : null;
    }

    boolean hasExpired(InstantSource clock) {
        return expiryMs != NO_EXPIRY && clock.millis() >= expiryMs;
    }

    boolean isOverdue(long nowNs) {
        return nowNs - startNs >= timeoutNs;
    }
}

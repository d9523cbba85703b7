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

    @Nullable
    Order order;

    @Nullable
    Connection connection;

    /** Whether the gate holds a reservation for the order. */
    boolean reserved;

    long startNs;
    long timeoutNs;

    /** When its signature expires, in Unix milliseconds. */
    long expiryMs;

    boolean hasExpired(InstantSource clock) {
        return expiryMs != NO_EXPIRY && clock.millis() >= expiryMs;
    }

    boolean isOverdue(long nowNs) {
        return nowNs - startNs >= timeoutNs;
    }
}

package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.Order;
import io.lxdesk.PresignedOrder;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** A pre-signed order, and the one atomic state that lets it be fired once. */
final class SingleUseOrder implements PresignedOrder {
    private static final int READY = 0;
    private static final int FIRING = 1;
    private static final int SPENT = 2;

    private final AtomicInteger state = new AtomicInteger(READY);

    // Copied out of the ticket: each object on the way costs a firing thread a cache miss.
    private final Order order;
    private final long trace;
    private final int approvals;

    private final SignedOrder signed;
    private final OrderPath path;
    private final InstantSource clock;
    private final AtomicLong outstanding;
    private final long valueUnits;

    SingleUseOrder(
            Ticket ticket,
            SignedOrder signed,
            OrderPath path,
            InstantSource clock,
            AtomicLong outstanding,
            long valueUnits) {
        this.order = ticket.order();
        this.trace = ticket.trace();
        this.approvals = ticket.approvalsRequired();
        this.signed = signed;
        this.path = path;
        this.clock = clock;
        this.outstanding = outstanding;
        this.valueUnits = valueUnits;
    }

    @Override
    public Order order() {
        return order;
    }

    @Override
    public long expiryMs() {
        return signed.expiryMs;
    }

    @Override
    public boolean isSpent() {
        return state.get() == SPENT;
    }

    @Override
    public SendResult tryFire(ReplyHandler handler) {
        requireNonNull(handler, "handler");
        if (!state.compareAndSet(READY, FIRING)) {
            return SendResult.MISS;
        }
        boolean refused = false;
        try {
            if (clock.millis() >= signed.expiryMs) {
                return SendResult.MISS;
            }
            SendResult result = path.fire(order, trace, approvals, signed, handler);
            refused = !result.isTaken();
            return result;
        } finally {
            // A discard that came meanwhile has left the clearing up to this thread.
            if (!refused || !state.compareAndSet(FIRING, READY)) {
                state.set(SPENT);
                retire();
            }
        }
    }

    @Override
    public void discard() {
        if (state.getAndSet(SPENT) == READY) {
            retire();
        }
    }

    private void retire() {
        signed.erase();
        outstanding.addAndGet(-valueUnits);
    }
}

package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.ReplyHandler;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.Inbound;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The preallocated calls: where each begins, and the one place where each ends. Any thread may use it. */
final class Calls {
    /** Slots that orders cannot use up, so that cancels and logins still go. */
    private static final int SPARE = 512;

    final CorrelationTable table;
    private final Call[] slots;
    private final long requestTimeoutNs;
    private final Parts parts;
    private final Tracker tracker;
    private final Gatekeeper gatekeeper;
    private final Auditor auditor;
    private final Meters meters;
    private final Listeners listeners;
    private final LongAdder pending = new LongAdder();

    Calls(Parts parts) {
        Settings settings = parts.settings;
        this.table = new CorrelationTable(settings.maxInFlight, SPARE);
        this.slots = Stream.generate(Call::new).limit(table.size()).toArray(Call[]::new);
        this.requestTimeoutNs = settings.requestTimeout.toNanos();
        this.parts = parts;
        this.tracker = parts.tracker;
        this.gatekeeper = parts.gatekeeper;
        this.auditor = parts.auditor;
        this.meters = parts.meters;
        this.listeners = parts.listeners;
    }

    /** Returns null if every slot is in use. */
    @Nullable
    Call begin(Operation operation, boolean urgent, String symbol, ReplyHandler handler) {
        requireNonNull(handler, "handler");
        long id = table.claim(urgent);
        if (id == CorrelationTable.NO_ID) {
            return null;
        }
        pending.increment();
        Call call = slotOf(id);
        call.id = id;
        call.operation = operation;
        call.symbol = symbol;
        call.trader = parts.settings.trader;
        call.strategy = parts.settings.strategy;
        call.handler = handler;
        call.timeoutNs = requestTimeoutNs;
        call.expiryMs = Call.NO_EXPIRY;
        call.wire.truncate(0);
        call.clientOrderId.setLength(0);
        call.verdict.reset();
        return call;
    }

    Call slotOf(long id) {
        return slots[table.indexOf(id)];
    }

    int pending() {
        return Math.max(0, pending.intValue());
    }

    /** Whether so many slots are free that a few requests are sure of one. */
    boolean hasPlenty() {
        return table.size() - pending() >= SPARE / 4;
    }

    /** Ends a call that the client did not take after all. Its handler hears nothing. */
    void abandon(Call call) {
        tracker.abandoned(call);
        endTurn(call, Outcome.REFUSED, null);
        settle(call, Outcome.REFUSED);
        listeners.flush();
    }

    /** Ends a notification that has been written. */
    void notified(Call call) {
        settle(call, Outcome.UNKNOWN);
    }

    /** Ends a cancel that stopped its order before that was sent. */
    void withdrew(Call call) {
        CallReply reply = new CallReply();
        reply.inbound.status = OrderStatus.CANCELLED;
        reply.inbound.filledUnits = 0;
        auditor.ended(AuditKind.NO_REPLY, call, reply.inbound, Reply.NO_VALUE);
        deliver(call, reply);
    }

    /** Ends a call that the venue answered; {@code reply} holds the decoded answer. */
    void answer(Call call, CallReply reply, long latencyNs) {
        Inbound inbound = reply.inbound;
        if (inbound.outcome == Outcome.ACCEPTED && call.operation.answersWithOrder()) {
            if (inbound.orderId.isEmpty()) {
                inbound.fail(Outcome.UNKNOWN, ErrorCode.PROTOCOL_ERROR, "the venue's reply has no order id");
            } else if (call.operation.isNewOrder() && inbound.status == OrderStatus.REJECTED) {
                inbound.fail(
                        Outcome.REJECTED, ErrorCode.INVALID_REQUEST, "the venue gave the order the status rejected");
            }
        }
        // This makes no sense for a new order, so the venue must be using the code for something else.
        if (call.operation.isNewOrder() && inbound.errorCode == ErrorCode.ORDER_NOT_FOUND) {
            inbound.outcome = Outcome.UNKNOWN;
            inbound.errorCode = ErrorCode.INTERNAL_ERROR;
        }
        if (inbound.errorCode == ErrorCode.RATE_LIMITED && call.window != null) {
            meters.rateLimited.increment();
            call.window.pause(parts.nowNs(), inbound.retryAfterMs);
        }
        if (call.operation != Operation.SETUP) {
            meters.roundTrip.record(latencyNs);
        }
        auditor.ended(AuditKind.REPLY, call, inbound, latencyNs);
        deliver(call, reply);
    }

    /** Ends a call that has no answer, using {@code reply} to say so. */
    void fail(Call call, CallReply reply, Outcome outcome, LxException why) {
        reply.setFailure(outcome, why);
        if (why.code() == ErrorCode.TIMEOUT) {
            meters.timeouts.increment();
        }
        auditor.ended(AuditKind.NO_REPLY, call, reply.inbound, Reply.NO_VALUE);
        deliver(call, reply);
    }

    private void deliver(Call call, CallReply reply) {
        ReplyHandler handler = call.handler;
        reply.describe(call);
        boolean aboutOrder = call.operation.answersWithOrder();
        if (aboutOrder) {
            tracker.ended(call, reply.inbound);
        }
        endTurn(call, reply.outcome(), reply.errorCode());
        // The slot and the limit are free before the handler runs, so that it can send the next order.
        settle(call, reply.outcome());
        try {
            handler.onReply(reply);
        } catch (Throwable e) {
            listeners.error(new LxException(
                    ErrorCode.INTERNAL_ERROR,
                    "a reply handler threw " + e.getClass().getName(),
                    e));
        }
        if (aboutOrder) {
            parts.updates.publish();
        }
    }

    private void endTurn(Call call, Outcome outcome, @Nullable ErrorCode code) {
        Write write = call.write;
        if (write != null) {
            call.write = null;
            parts.lanes.ended(write, outcome, code);
        }
    }

    private void settle(Call call, Outcome outcome) {
        Order order = call.order;
        if (order != null && call.operation.isNewOrder()) {
            // Only an order that was refused before it was tracked still has its reservation here.
            if (call.reserved && call.entry == null) {
                gatekeeper.settle(order, call.verdict, 0, 0);
            }
            meters.orderEnded(outcome);
        }
        if (call.claim != null) {
            call.claim.unclaim();
            call.claim = null;
        }
        call.reserved = false;
        call.openInJournal = false;
        call.entry = null;
        call.follow = null;
        call.order = null;
        call.connection = null;
        call.handler = Call.NO_HANDLER;
        pending.decrement();
        table.release(call.id);
    }
}

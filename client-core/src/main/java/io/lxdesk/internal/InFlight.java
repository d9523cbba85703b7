package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Outcome;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.StreamEvent;
import java.util.function.Consumer;

/** The requests that one connection has written and the venue has not answered. Only its I/O thread uses it. */
final class InFlight {
    private final Parts parts;
    private final Connection connection;
    private final Calls calls;
    private final CorrelationTable table;
    private final CallReply reply = new CallReply();
    private int count;

    /** No request is due before this, so most ticks need not look at any. */
    private long nextDueNs;

    InFlight(Parts parts, Connection connection) {
        this.parts = parts;
        this.connection = connection;
        this.calls = parts.calls;
        this.table = calls.table;
    }

    boolean isEmpty() {
        return count == 0;
    }

    void send(Call call, Wire wire) {
        parts.meters.requestSent(call.operation);
        if (call.operation == Operation.NOTIFY) {
            wire.send(call);
            calls.notified(call);
            return;
        }
        long dueNs = call.startNs + call.timeoutNs;
        if (count++ == 0 || dueNs - nextDueNs < 0) {
            nextDueNs = dueNs;
        }
        call.connection = connection;
        table.expect(call.id);
        wire.send(call);
    }

    /** Returns false if the message cannot be read. */
    boolean receive(Dialect.Decoder decoder, SessionFeeds feeds, byte[] bytes, int offset, int length) {
        parts.meters.messagesReceived.increment();
        reply.clear(bytes);
        Inbound inbound = reply.inbound;
        if (!decoder.decode(bytes, offset, length, inbound)) {
            return false;
        }
        long id = inbound.requestId;
        boolean streamed = inbound.event.kind != StreamEvent.Kind.NONE;
        if (isOurs(id) && table.take(id)) {
            count--;
            Call call = calls.slotOf(id);
            long latencyNs = parts.nowNs() - call.startNs;
            connection.sampleLatency(latencyNs);
            calls.answer(call, reply, latencyNs);
        } else if (id != CorrelationTable.NO_ID) {
            parts.meters.lateReplies.increment();
            parts.auditor.lateReply(inbound, connection);
            parts.tracker.lateReply(inbound, connection);
        } else if (!streamed && inbound.errorCode != null) {
            if (inbound.errorCode == ErrorCode.RATE_LIMITED) {
                parts.budget.orders.pause(parts.nowNs(), inbound.retryAfterMs);
            }
            parts.listeners.error(
                    new LxException(inbound.errorCode, "the venue sent an error for no request: " + inbound.message));
        }
        if (streamed) {
            feeds.onMessage(inbound, bytes);
        }
        return true;
    }

    void expire(long nowNs) {
        if (count == 0 || nowNs - nextDueNs < 0) {
            return;
        }
        nextDueNs = nowNs + Long.MAX_VALUE / 2;
        forEach(call -> {
            if (call.isOverdue(nowNs)) {
                connection.sampleLatency(call.timeoutNs);
                giveUp(
                        call,
                        new LxException(ErrorCode.TIMEOUT, "no reply within " + call.timeoutNs / 1_000_000 + " ms"));
            } else if (call.startNs + call.timeoutNs - nextDueNs < 0) {
                nextDueNs = call.startNs + call.timeoutNs;
            }
        });
    }

    void failAll(LxException why) {
        forEach(call -> giveUp(call, why));
    }

    private void forEach(Consumer<Call> action) {
        for (int index = 0; index < table.size() && count > 0; index++) {
            long id = table.expectedAt(index);
            if (isOurs(id)) {
                action.accept(calls.slotOf(id));
            }
        }
    }

    private void giveUp(Call call, LxException why) {
        if (table.take(call.id)) {
            count--;
            calls.fail(call, reply, Outcome.UNKNOWN, why);
        }
    }

    // Only this thread makes a slot this connection's, so a slot that changes hands between the two reads fails the
    // second.
    @SuppressWarnings("ReferenceEquality")
    private boolean isOurs(long id) {
        return table.isExpected(id) && calls.slotOf(id).connection == connection;
    }
}

package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.OrderRef;
import io.lxdesk.RawRequest;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.spi.Dialect;
import java.time.Duration;

/** The way to the wire for all but new orders: cancels, queries and raw requests. Any thread may call it. */
final class RequestPath {
    private final Parts parts;
    private final Pool pool;

    RequestPath(Parts parts, Pool pool) {
        this.parts = parts;
        this.pool = pool;
    }

    /** Sends a cancel or an order query, whether or not the journal can be written. */
    SendResult about(Operation operation, OrderRef order, ReplyHandler handler) {
        boolean cancel = operation == Operation.CANCEL;
        Connection connection = pool.route(order.symbol(), cancel);
        Call call = connection == null ? null : parts.calls.begin(operation, cancel, order.symbol(), handler);
        if (connection == null || call == null) {
            return pool.whyNoRoom();
        }
        try {
            if (cancel) {
                parts.dialect.encodeCancel(order, call.wire);
            } else {
                parts.dialect.encodeGetOrder(order, call.wire);
            }
            parts.dialect.seal(call.id, call.wire);
        } catch (Throwable e) {
            parts.calls.abandon(call);
            throw e;
        }
        if (order.isClientOrderId()) {
            call.clientOrderId.append(order.id());
        }
        call.trace = parts.auditor.newTrace();
        parts.auditor.sendingAbout(call, order, connection);
        connection.submit(call);
        return SendResult.TAKEN;
    }

    SendResult raw(RawRequest request, ReplyHandler handler) {
        Dialect.Effect effect = parts.dialect.effectOf(request.method());
        if (effect == Dialect.Effect.SESSION) {
            return SendResult.refused(ErrorCode.INVALID_REQUEST, request.method() + " is the client's own to send");
        }
        if (effect == Dialect.Effect.TRADE && parts.gatekeeper.hasPolicy()) {
            String reason =
                    "a raw " + request.method() + " would bypass the policy; only reads and cancels may be sent raw";
            parts.auditor.requestDenied(request, reason);
            return SendResult.refused(ErrorCode.POLICY_VIOLATION, reason);
        }
        boolean cancel = effect == Dialect.Effect.CANCEL;
        Connection connection = pool.route("", cancel);
        Call call = connection == null ? null : parts.calls.begin(Operation.REQUEST, cancel, "", handler);
        if (connection == null || call == null) {
            return pool.whyNoRoom();
        }
        try {
            parts.dialect.encodeRequest(request, call.wire);
            parts.dialect.seal(call.id, call.wire);
        } catch (Throwable e) {
            parts.calls.abandon(call);
            throw e;
        }
        Duration timeout = request.timeout();
        if (timeout != null) {
            call.timeoutNs = timeout.toNanos();
        }
        call.trace = parts.auditor.newTrace();
        if (!parts.auditor.sendingRequest(call, request, connection) && effect == Dialect.Effect.TRADE) {
            parts.calls.abandon(call);
            return Auditor.FAILED;
        }
        connection.submit(call);
        return SendResult.TAKEN;
    }
}

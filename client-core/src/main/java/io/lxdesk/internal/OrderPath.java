package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Outcome;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.spi.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one way to the wire for a new order: market rules, policy, approval, signature, audit, connection. Any thread may
 * call it. Refusals for want of a connection or a slot come first and are only counted, so a strategy that spins on
 * them cannot flood the journal.
 */
final class OrderPath {
    private final Parts parts;
    private final Pool pool;
    private final Calls calls;
    private final Gatekeeper gatekeeper;
    private final Auditor auditor;

    OrderPath(Parts parts, Pool pool) {
        this.parts = parts;
        this.pool = pool;
        this.calls = parts.calls;
        this.gatekeeper = parts.gatekeeper;
        this.auditor = parts.auditor;
    }

    SendResult place(Order order, ReplyHandler handler) {
        Call call = pool.hasRoom() ? calls.begin(Operation.PLACE, false, order.symbol(), handler) : null;
        if (call == null) {
            return turnAway();
        }
        call.order = order;
        call.trace = auditor.newTrace();
        boolean allowed = gatekeeper.admit(call, order, Gatekeeper.APPROVALS_TO_COME);
        boolean recorded = auditor.decided(call.trace, Operation.PLACE, order, call.verdict);
        if (!allowed || !recorded) {
            SendResult refusal = allowed ? Auditor.FAILED : Gatekeeper.refusal(call.verdict);
            calls.abandon(call);
            return refusal;
        }
        if (order.clientOrderId() != null) {
            call.clientOrderId.append(order.clientOrderId());
        }
        if (call.verdict.approvalsRequired() == 0 && !parts.authorizer.signs()) {
            SendResult result = send(call, order, null, pool.route(order.symbol(), false));
            if (!result.isTaken()) {
                auditor.notSent(call, result);
                calls.abandon(call);
            }
            return result;
        }
        Ticket ticket = new Ticket(call.trace, Operation.PLACE, order, call.verdict.approvalsRequired());
        ticket.result().whenComplete((signed, failure) -> {
            LxException why = failure == null
                    ? sendAuthorized(call, ticket, signed.orElse(null))
                    : Workers.explain(failure, ErrorCode.INTERNAL_ERROR, "the order path");
            if (why != null) {
                pool.runOnIoThread(() -> calls.fail(call, new CallReply(), Outcome.REFUSED, why));
            }
        });
        parts.authorizer.authorize(List.of(ticket), parts.settings.signatureLifetime, parts.workers.orders);
        return SendResult.TAKEN;
    }

    /** Sends an order that was approved and signed earlier, if the policy as it is now allows. */
    SendResult fire(Order order, long trace, int approvalsHeld, SignedOrder signed, ReplyHandler handler) {
        Connection connection = pool.route(order.symbol(), false);
        Call call = connection == null ? null : calls.begin(Operation.FIRE, false, order.symbol(), handler);
        if (call == null) {
            return turnAway();
        }
        call.order = order;
        call.trace = trace;
        SendResult result;
        if (gatekeeper.admit(call, order, approvalsHeld)) {
            result = send(call, order, signed, connection);
            if (!result.isTaken()) {
                auditor.notSent(call, result);
            }
        } else {
            auditor.decided(call.trace, Operation.FIRE, order, call.verdict);
            result = Gatekeeper.refusal(call.verdict);
        }
        if (!result.isTaken()) {
            calls.abandon(call);
        }
        return result;
    }

    /** Returns why the order was not sent, or null. */
    private @Nullable LxException sendAuthorized(Call call, Ticket ticket, @Nullable SignedOrder signed) {
        Order order = ticket.order();
        Verdict verdict = new Verdict();
        if (!gatekeeper.judge(order, ticket.approvalsRequired(), verdict)) {
            auditor.decided(call.trace, Operation.PLACE, order, verdict);
            return Gatekeeper.refusal(verdict).toException();
        }
        SendResult result = send(call, order, signed, pool.route(order.symbol(), false));
        return result.isTaken() ? null : result.toException();
    }

    /** Unless it returns taken, the call is still the caller's to end. */
    private SendResult send(Call call, Order order, @Nullable SignedOrder signed, @Nullable Connection connection) {
        if (connection == null) {
            return pool.whyNoRoom();
        }
        try {
            encode(call, order, signed);
        } catch (Throwable e) {
            return SendResult.refused(ErrorCode.INTERNAL_ERROR, "dialect " + parts.dialect.name() + " failed: " + e);
        }
        if (!auditor.sendingOrder(call, order, signed, connection)) {
            return Auditor.FAILED;
        }
        connection.submit(call);
        return SendResult.TAKEN;
    }

    private void encode(Call call, Order order, @Nullable SignedOrder signed) {
        if (signed != null) {
            call.clientOrderId.setLength(0);
            call.clientOrderId.append(signed.clientOrderId);
            call.wire.put(signed.wire);
            call.expiryMs = signed.expiryMs;
        } else {
            if (call.clientOrderId.isEmpty()) {
                call.clientOrderId.append("lx-");
                for (int shift = Long.SIZE - 4; shift >= 0; shift -= 4) {
                    call.clientOrderId.append(Character.forDigit((int) (call.trace >>> shift) & 0xF, 16));
                }
            }
            parts.dialect.encodePlace(order, call.clientOrderId, call.wire);
        }
        parts.dialect.seal(call.id, call.wire);
    }

    private SendResult turnAway() {
        parts.meters.orderEnded(Outcome.REFUSED);
        return pool.whyNoRoom();
    }
}

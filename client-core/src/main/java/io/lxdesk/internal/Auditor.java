package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.RawRequest;
import io.lxdesk.Reply;
import io.lxdesk.SendResult;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.Grant;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.StreamEvent;
import io.lxdesk.spi.Verdict;
import java.security.SecureRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns each step of a request into an audit event. Any thread may use it. A method that returns false could not
 * write its record, and the listeners have been told of the outage.
 */
final class Auditor {
    static final SendResult FAILED =
            SendResult.refused(ErrorCode.AUDIT_FAILED, "the journal cannot be written, so new orders are stopped");

    @SuppressWarnings("ThreadLocalUsage") // One for each client, so that a sink may itself use another client.
    private final ThreadLocal<AuditEvent> events = ThreadLocal.withInitial(AuditEvent::new);

    // A random start keeps the traces of different clients and runs apart in one journal.
    private final AtomicLong traces = new AtomicLong(new SecureRandom().nextLong() >>> 2 | 1L << 60);
    private final @Nullable AuditSink sink;
    private final String client;
    private final Listeners listeners;
    private volatile boolean failing;

    Auditor(@Nullable AuditSink sink, String client, Listeners listeners) {
        this.client = client;
        this.sink = sink;
        this.listeners = listeners;
    }

    long newTrace() {
        return traces.getAndIncrement();
    }

    boolean decided(long trace, Operation operation, Order order, Verdict verdict) {
        return write(beginDecision(trace, operation, verdict).setOrder(order));
    }

    boolean decided(long trace, Operation operation, Verdict verdict, Consumer<AuditEvent> about) {
        return write(beginDecision(trace, operation, verdict), about);
    }

    private AuditEvent beginDecision(long trace, Operation operation, Verdict verdict) {
        String status = !verdict.isAllowed() ? "deny" : verdict.approvalsRequired() > 0 ? "approve" : "allow";
        return begin(AuditKind.DECISION, trace, operation, status)
                .set(AuditField.VALUE, verdict.valueUnits())
                .set(AuditField.APPROVALS_REQUIRED, verdict.isAllowed() ? verdict.approvalsRequired() : Reply.NO_VALUE)
                .set(AuditField.RULE, verdict.rule())
                .set(AuditField.DETAIL, verdict.reason());
    }

    /** A step of a request that is not an order. */
    boolean step(AuditKind kind, Call call, String status, Consumer<AuditEvent> about) {
        return write(begin(kind, call, status), about);
    }

    boolean sendingWrite(Call call, Write write, Connection to, Consumer<AuditEvent> about) {
        return write(
                setWrite(beginSend(call, to), call)
                        .set(AuditField.SIGNER, write.lane.label)
                        .set(AuditField.NONCE, write.nonce),
                about);
    }

    /** Only the call that holds an account's turn has bytes that a restart may need. */
    private static AuditEvent setWrite(AuditEvent event, Call call) {
        Write write = call.write;
        return write == null
                ? event
                : event.set(AuditField.SIGNER, write.lane.label).set(AuditField.PAYLOAD, requireNonNull(write.bytes));
    }

    boolean approved(Ticket ticket, Grant grant) {
        return write(begin(AuditKind.APPROVAL, ticket, "granted")
                .set(AuditField.APPROVALS_REQUIRED, ticket.approvalsRequired())
                .set(AuditField.APPROVERS, String.join(", ", grant.approvers()))
                .set(AuditField.APPROVAL_ID, grant.id()));
    }

    boolean signed(Ticket ticket, WalletAdapter wallet, SignedOrder signed, byte[] digest, long latencyNs) {
        return write(begin(AuditKind.SIGNATURE, ticket, "signed")
                .set(AuditField.CLIENT_ORDER_ID, signed.clientOrderId)
                .set(AuditField.CUSTODY, wallet.custody())
                .set(AuditField.SIGNER, wallet.address().toString())
                .set(AuditField.NONCE, signed.nonce)
                .set(AuditField.EXPIRY_MS, signed.expiryMs)
                .set(AuditField.DIGEST, digest)
                .set(AuditField.LATENCY_NS, latencyNs));
    }

    /** An approval or a signature was not given. */
    void failed(AuditKind step, Ticket ticket, LxException why) {
        write(begin(step, ticket, "failed")
                .set(AuditField.ERROR_CODE, why.code().name())
                .set(AuditField.DETAIL, why.getMessage()));
    }

    /** The part of a pre-signed order's send record that is known now; null if the sink prepares nothing. */
    byte @Nullable [] prepareFiring(Ticket ticket, SignedOrder signed) {
        try {
            return sink == null
                    ? null
                    : sink.prepare(
                            setSigned(beginSend(ticket.trace(), Operation.FIRE).setOrder(ticket.order()), signed));
        } catch (RuntimeException e) { // The whole event is then written when the order is fired.
            return null;
        }
    }

    boolean sendingOrder(Call call, Order order, @Nullable SignedOrder signed, Connection to) {
        AuditEvent event;
        if (signed == null) {
            event = beginSend(call.trace, call.operation)
                    .setOrder(order)
                    .set(AuditField.CLIENT_ORDER_ID, call.clientOrderId);
        } else if (signed.prepared == null) {
            event = setSigned(beginSend(call.trace, call.operation).setOrder(order), signed);
        } else {
            event = events.get().begin(AuditKind.SEND).setPrepared(signed.prepared);
        }
        call.openInJournal = write(setRoute(setWrite(event, call), call, to)
                .set(AuditField.VALUE, call.verdict.valueUnits())
                .set(AuditField.RESERVATION, call.reserved ? call.verdict.reservation() : Reply.NO_VALUE));
        return call.openInJournal;
    }

    private static AuditEvent setSigned(AuditEvent event, SignedOrder signed) {
        return event.set(AuditField.CLIENT_ORDER_ID, signed.clientOrderId)
                .set(AuditField.NONCE, signed.nonce)
                .set(AuditField.EXPIRY_MS, signed.expiryMs)
                .set(AuditField.SIGNATURE, signed.signature);
    }

    void sendingAbout(Call call, OrderRef order, Connection to) {
        write(beginSend(call, to)
                .set(AuditField.SYMBOL, order.symbol())
                .set(order.isClientOrderId() ? AuditField.CLIENT_ORDER_ID : AuditField.ORDER_ID, order.id()));
    }

    /** The cancel cannot be sent until the venue has named its order. */
    void cancelDeferred(Call call, Entry entry) {
        write(begin(AuditKind.DECISION, call, "defer")
                .set(AuditField.CLIENT, client)
                .set(AuditField.SYMBOL, entry.order.symbol())
                .set(AuditField.CLIENT_ORDER_ID, entry.clientOrderId));
    }

    boolean sendingRequest(Call call, RawRequest request, Connection to) {
        return write(beginSend(call, to)
                .set(AuditField.METHOD, request.method())
                .set(AuditField.DETAIL, request.paramsJson()));
    }

    void requestDenied(RawRequest request, String reason) {
        write(begin(AuditKind.DECISION, newTrace(), Operation.REQUEST, "deny")
                .set(AuditField.METHOD, request.method())
                .set(AuditField.RULE, "rawRequest")
                .set(AuditField.DETAIL, reason));
    }

    void ended(AuditKind kind, Call call, Inbound result, long latencyNs) {
        if (call.operation.isJournalled()) {
            call.openInJournal &= !write(setResult(begin(kind, call, Labels.of(result.outcome)), result)
                    .set(AuditField.CLIENT_ORDER_ID, call.clientOrderId)
                    .set(AuditField.LATENCY_NS, latencyNs));
        }
    }

    /** An order that was allowed could not be sent after all. */
    void notSent(Call call, SendResult refusal) {
        call.openInJournal &= !write(begin(AuditKind.NO_REPLY, call, Labels.of(Outcome.REFUSED))
                .set(AuditField.ERROR_CODE, requireNonNull(refusal.code()).name())
                .set(AuditField.DETAIL, refusal.reason()));
    }

    void lateReply(Inbound result, Connection from) {
        write(setResult(events.get().begin(AuditKind.LATE_REPLY), result)
                .set(AuditField.STATUS, Labels.of(result.outcome))
                .set(AuditField.REQUEST_ID, result.requestId)
                .set(AuditField.CONNECTION, from.number));
    }

    void filled(Entry entry, StreamEvent fill) {
        write(begin(AuditKind.FILL, entry, entry.tradedUnits)
                .set(AuditField.SIDE, Labels.of(entry.order.side()))
                .set(AuditField.TRADE_ID, fill.tradeId)
                .set(AuditField.PRICE, fill.fillPriceUnits)
                .set(AuditField.QUANTITY, fill.fillQuantityUnits)
                .set(AuditField.FEE, fill.feeUnits)
                .set(AuditField.FEE_CURRENCY, fill.feeCurrency)
                .set(AuditField.LIQUIDITY, Labels.of(fill.liquidity)));
    }

    /** All that a restart needs to go on tracking the order. */
    boolean orderStands(Entry entry) {
        entry.restated = true;
        return write(begin(AuditKind.ORDER, entry, entry.tradedUnits)
                .setOrder(entry.order)
                .set(AuditField.STATUS, Labels.of(entry.state))
                .set(AuditField.CLIENT, client)
                .set(AuditField.VALUE, entry.reserved ? entry.hold.valueUnits() : Reply.NO_VALUE)
                .set(AuditField.RESERVED_QUANTITY, entry.reserved ? entry.hold.quantityUnits() : Reply.NO_VALUE)
                .set(AuditField.RESERVATION, entry.reserved ? entry.hold.reservation() : Reply.NO_VALUE));
    }

    boolean orderFinished(Entry entry, OrderState state, long tradedUnits) {
        return write(begin(AuditKind.ORDER, entry, tradedUnits).set(AuditField.STATUS, Labels.of(state)));
    }

    private AuditEvent begin(AuditKind kind, Entry entry, long tradedUnits) {
        return events.get()
                .begin(kind)
                .set(AuditField.TRACE, entry.trace)
                .set(AuditField.TRADER, entry.order.trader())
                .set(AuditField.STRATEGY, entry.order.strategy())
                .set(AuditField.SYMBOL, entry.order.symbol())
                .set(AuditField.CLIENT_ORDER_ID, entry.clientOrderId)
                .set(AuditField.ORDER_ID, entry.orderId)
                .set(AuditField.FILLED, entry.reportedUnits)
                .set(AuditField.TRADED, tradedUnits);
    }

    private static AuditEvent setResult(AuditEvent event, Inbound result) {
        return event.set(AuditField.CLIENT_ORDER_ID, result.clientOrderId)
                .set(AuditField.ORDER_ID, result.orderId)
                .set(AuditField.ORDER_STATUS, result.status == OrderStatus.UNREPORTED ? null : Labels.of(result.status))
                .set(AuditField.FILLED, result.filledUnits)
                .set(AuditField.ERROR_CODE, result.errorCode == null ? null : result.errorCode.name())
                .set(AuditField.VENUE_CODE, result.venueCode)
                .set(AuditField.DETAIL, result.message);
    }

    private AuditEvent beginSend(Call call, Connection to) {
        return setRoute(setOwner(beginSend(call.trace, call.operation), call), call, to);
    }

    private AuditEvent beginSend(long trace, Operation operation) {
        return begin(AuditKind.SEND, trace, operation, operation == Operation.FIRE ? "allow" : "")
                .set(AuditField.CLIENT, client);
    }

    private static AuditEvent setRoute(AuditEvent event, Call call, Connection to) {
        return event.set(AuditField.REQUEST_ID, call.id).set(AuditField.CONNECTION, to.number);
    }

    private AuditEvent begin(AuditKind kind, Call call, String status) {
        return setOwner(begin(kind, call.trace, call.operation, status), call);
    }

    /** So that a search by symbol or by person finds every step. */
    private static AuditEvent setOwner(AuditEvent event, Call call) {
        Order order = call.order;
        return event.set(AuditField.SYMBOL, call.symbol)
                .set(AuditField.TRADER, order == null ? call.trader : order.trader())
                .set(AuditField.STRATEGY, order == null ? call.strategy : order.strategy());
    }

    private AuditEvent begin(AuditKind kind, Ticket ticket, String status) {
        return begin(kind, ticket.trace(), ticket.operation(), status).setOrder(ticket.order());
    }

    private AuditEvent begin(AuditKind kind, long trace, Operation operation, String status) {
        return events.get()
                .begin(kind)
                .set(AuditField.TRACE, trace)
                .set(AuditField.OPERATION, operation.label)
                .set(AuditField.STATUS, status);
    }

    private boolean write(AuditEvent event, Consumer<AuditEvent> about) {
        about.accept(event);
        return write(event);
    }

    private boolean write(AuditEvent event) {
        if (sink == null) {
            return true;
        }
        try {
            sink.append(event);
            if (failing) {
                failing = false;
            }
            return true;
        } catch (Throwable e) {
            // A fault in a mapped file arrives as an Error.
            if (failing) {
                listeners.countError();
            } else {
                // Told only once, since a listener that cancels orders would otherwise set itself off without end.
                failing = true;
                listeners.error(new LxException(ErrorCode.AUDIT_FAILED, "the journal cannot be written: " + e, e));
            }
            return false;
        }
    }
}

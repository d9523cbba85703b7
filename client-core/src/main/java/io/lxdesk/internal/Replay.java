package io.lxdesk.internal;

import io.lxdesk.Capability;
import io.lxdesk.ErrorCode;
import io.lxdesk.Fill;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.StreamEvent;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Rebuilds a client's unfinished orders from its journal, before it connects. */
final class Replay {
    /** The names under which clients are using each sink. Two under one name would settle each other's orders. */
    private static final Map<AuditSink, Set<String>> NAMES = new WeakHashMap<>();

    private final Parts parts;
    private final EntryTable table;
    private final Map<Long, Entry> byTrace = new HashMap<>();
    /** The orders that a cancel was sent for, by the cancel's trace, until its outcome is read. */
    private final Map<Long, Target> cancelling = new HashMap<>();

    /** The trace is that of the order which had the id at the time, since a later one may get it too. */
    private record Target(OrderRef order, long trace) {}

    private final StreamEvent fill = new StreamEvent();
    private final WriteReplay writes;
    private final long nowMs;
    private final long nowNs;

    private Replay(Parts parts) {
        this.parts = parts;
        this.table = parts.table;
        this.writes = new WriteReplay(parts.lanes);
        this.nowMs = parts.settings.wallClock.millis();
        this.nowNs = parts.nowNs();
    }

    /** Takes the client's name, and returns what gives it back. */
    static Runnable claimName(Settings settings) {
        AuditSink sink = settings.audit;
        if (sink == null) {
            return () -> {};
        }
        Set<String> names;
        synchronized (NAMES) {
            names = NAMES.computeIfAbsent(sink, unused -> ConcurrentHashMap.newKeySet());
        }
        if (!names.add(settings.name)) {
            throw new IllegalArgumentException(
                    "another open client uses this journal under the same name; give each its own with name(...)");
        }
        return () -> names.remove(settings.name);
    }

    static void run(Parts parts) {
        AuditSink sink = parts.settings.audit;
        if (sink == null) {
            return;
        }
        Replay replay = new Replay(parts);
        synchronized (parts.table) {
            try {
                sink.replay((record, timeMs) -> {
                    replay.read(record, timeMs);
                    replay.readWrite(record);
                });
            } catch (RuntimeException e) {
                throw new LxException(
                        ErrorCode.AUDIT_FAILED,
                        "the open orders cannot be rebuilt from the journal: " + e.getMessage(),
                        e);
            }
            replay.cancelling.values().forEach(target -> wantCancel(replay.byTrace.get(target.trace())));
            replay.byTrace.values().forEach(replay::restore);
            replay.writes.restore();
        }
        parts.listeners.flush();
    }

    private void read(AuditEvent record, long timeMs) {
        long trace = record.number(AuditField.TRACE);
        String operation = record.text(AuditField.OPERATION).toString();
        String status = record.text(AuditField.STATUS).toString();

        if (operation.equals(Operation.CANCEL.label)) {
            cancel(trace, status, record);
            return;
        }
        Entry entry = byTrace.get(trace);
        OrderState ending = Lifecycle.endingOf(record);
        if (ending != null) {
            if (entry != null) {
                byTrace.remove(trace);
                end(entry, ending, record);
            }
            return;
        }
        if (Lifecycle.statesOrder(record)) {
            entry = isOurs(record) ? stands(trace, entry, record) : null;
        }
        if (entry == null) {
            return;
        }
        if (record.kind() == AuditKind.FILL) {
            filled(entry, record);
        }
        noteOrderId(entry, record);
        long ageMs = Math.max(0, Math.min(nowMs - timeMs, parts.settings.unknownOrderTimeout.toMillis()));
        entry.unknownSinceNs = nowNs - TimeUnit.MILLISECONDS.toNanos(ageMs);
    }

    private void readWrite(AuditEvent record) {
        long trace = record.number(AuditField.TRACE);
        if (record.kind() == AuditKind.SEND && isOurs(record)) {
            writes.sent(record, byTrace.get(trace));
        } else if (record.kind() == AuditKind.REPLY || record.kind() == AuditKind.NO_REPLY) {
            writes.ended(
                    trace,
                    record.text(AuditField.OPERATION).toString(),
                    record.text(AuditField.STATUS).toString());
        }
    }

    /** The latest finished orders are kept, so that their ids are not used again and a lost one can turn up. */
    private void end(Entry entry, OrderState ending, AuditEvent record) {
        noteOrderId(entry, record);
        entry.hold.setQuantityUnits(0);
        if (ending != OrderState.LOST) {
            entry.hold.setReservation(Reply.NO_VALUE);
        }
        table.retire(entry, ending);
    }

    private void noteOrderId(Entry entry, AuditEvent record) {
        if (entry.orderId.isEmpty() && record.has(AuditField.ORDER_ID)) {
            table.setOrderId(entry, record.text(AuditField.ORDER_ID));
        }
    }

    /** A cancel that had no outcome, or that the last run would have repeated, is repeated by this one. */
    private void cancel(long trace, String status, AuditEvent record) {
        if (record.kind() == AuditKind.SEND && isOurs(record)) {
            String symbol = record.text(AuditField.SYMBOL).toString();
            OrderRef order = record.has(AuditField.ORDER_ID)
                    ? OrderRef.byOrderId(
                            symbol, record.text(AuditField.ORDER_ID).toString())
                    : OrderRef.byClientOrderId(
                            symbol, record.text(AuditField.CLIENT_ORDER_ID).toString());
            Entry entry = table.find(order);
            cancelling.put(trace, new Target(order, entry == null ? Reply.NO_VALUE : entry.trace));
            return;
        }
        if (record.kind() == AuditKind.DECISION && isOurs(record)) {
            wantCancel(table.find(OrderRef.byClientOrderId(
                    record.text(AuditField.SYMBOL).toString(),
                    record.text(AuditField.CLIENT_ORDER_ID).toString())));
        }
        Target target = cancelling.remove(trace);
        String code = record.text(AuditField.ERROR_CODE).toString();
        if (target != null
                && (status.equals(Labels.of(Outcome.UNKNOWN))
                        || code.equals(ErrorCode.RATE_LIMITED.name())
                        || code.equals(ErrorCode.ORDER_NOT_FOUND.name()))) {
            wantCancel(target.trace() == Reply.NO_VALUE ? table.find(target.order()) : byTrace.get(target.trace()));
        }
    }

    private static void wantCancel(@Nullable Entry entry) {
        if (entry != null) {
            entry.cancelWanted = true;
        }
    }

    private boolean isOurs(AuditEvent record) {
        return parts.settings.name.contentEquals(record.text(AuditField.CLIENT));
    }

    /** A record with all of an order's terms and its reservation. */
    private Entry stands(long trace, @Nullable Entry known, AuditEvent record) {
        Entry entry = known;
        if (entry == null) {
            entry = table.add(trace, orderOf(record));
            table.setClientOrderId(entry, record.text(AuditField.CLIENT_ORDER_ID));
            byTrace.put(trace, entry);
        } else {
            entry.order = orderOf(record);
        }
        entry.setHold(
                record.number(AuditField.VALUE),
                Math.max(entry.order.quantityUnits(), record.number(AuditField.RESERVED_QUANTITY)),
                record.number(AuditField.RESERVATION));
        if (record.has(AuditField.FILLED)) {
            setFilled(entry, record);
        }
        return entry;
    }

    private void filled(Entry entry, AuditEvent record) {
        fill.begin();
        fill.tradeId.append(record.text(AuditField.TRADE_ID));
        fill.fillQuantityUnits = record.number(AuditField.QUANTITY);
        fill.fillPriceUnits = record.number(AuditField.PRICE);
        fill.feeUnits = record.number(AuditField.FEE);
        fill.feeCurrency.append(record.text(AuditField.FEE_CURRENCY));
        fill.liquidity = Labels.parse(Fill.Liquidity.class, record.text(AuditField.LIQUIDITY));
        entry.fills().add(fill);
        setFilled(entry, record);
    }

    private static void setFilled(Entry entry, AuditEvent record) {
        entry.reportedUnits = record.number(AuditField.FILLED);
        entry.venueUnits = entry.reportedUnits;
        entry.tradedUnits = record.number(AuditField.TRADED);
    }

    private static Order orderOf(AuditEvent record) {
        String symbol = record.text(AuditField.SYMBOL).toString();
        Side side = Labels.parse(Side.class, record.text(AuditField.SIDE));
        long quantity = record.number(AuditField.QUANTITY);
        Order order = record.has(AuditField.PRICE)
                ? Order.limitUnits(symbol, side, record.number(AuditField.PRICE), quantity)
                : Order.marketUnits(symbol, side, quantity);
        if (record.has(AuditField.STOP_PRICE)) {
            order = order.withStopPriceUnits(record.number(AuditField.STOP_PRICE));
        }
        order = record.has(AuditField.EXPIRES_AT_MS)
                ? order.withExpiry(Instant.ofEpochMilli(record.number(AuditField.EXPIRES_AT_MS)))
                : order.withTimeInForce(Labels.parse(TimeInForce.class, record.text(AuditField.TIME_IN_FORCE)));
        order = record.has(AuditField.TRADER)
                ? order.withTrader(record.text(AuditField.TRADER).toString())
                : order;
        order = record.has(AuditField.STRATEGY)
                ? order.withStrategy(record.text(AuditField.STRATEGY).toString())
                : order;
        String flags = record.text(AuditField.FLAGS).toString();
        order = flags.contains(Labels.POST_ONLY) ? order.postOnly() : order;
        return flags.contains(Labels.REDUCE_ONLY) ? order.reduceOnly() : order;
    }

    static boolean rests(Order order) {
        return order.timeInForce() == TimeInForce.GTC || order.timeInForce() == TimeInForce.GTD;
    }

    private void restore(Entry entry) {
        entry.holdIsFixed = true;
        boolean listed = parts.abilities.has(Capability.LIST_ORDERS) || parts.abilities.has(Capability.ORDER_STREAM);
        if (listed || parts.abilities.has(Capability.GET_ORDER) || entry.orderId.isEmpty() || !rests(entry.order)) {
            table.setState(entry, OrderState.UNKNOWN);
            table.setRecovered(entry, true);
            // The first listing answers for most, and brings the others forward.
            table.queries.plan(entry.querySlot, nowNs + (listed ? parts.settings.connectTimeout.toNanos() / 2 : 0));
        } else {
            // A venue that cannot be asked has said no less by now than it would have to the last run.
            table.setState(entry, OrderState.OPEN);
        }
        if (entry.cancelWanted) {
            table.cancels.plan(entry.cancelSlot, nowNs);
        }
        long token = entry.hold.reservation();
        entry.reserved = parts.gatekeeper.restore(entry.order, entry.hold);
        if (entry.reserved && entry.hold.reservation() != token) {
            parts.auditor.orderStands(entry);
        }
    }
}

package io.lxdesk.internal;

import io.lxdesk.Cancellation;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Query;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The way to the wire for cancels. None overtakes its order: it follows one that is on its way over the same
 * connection, and withdraws one that has not been sent. Any thread may call it.
 */
final class CancelPath {
    private final Parts parts;
    private final EntryTable table;
    private final Pool pool;
    private final RequestPath requests;

    CancelPath(Parts parts, Pool pool, RequestPath requests) {
        this.parts = parts;
        this.table = parts.table;
        this.pool = pool;
        this.requests = requests;
    }

    SendResult cancel(OrderRef order, ReplyHandler handler) {
        Call call = pool.isClosed() ? null : parts.calls.begin(Operation.CANCEL, true, order.symbol(), handler);
        if (call == null) {
            return pool.whyNoRoom();
        }
        boolean waiting = false;
        Ticket ticket = null;
        synchronized (table) {
            Entry entry = table.find(order);
            if (entry != null && entry.state == OrderState.WAITING) {
                waiting = true;
                entry.withdrawn = true;
                ticket = entry.ticket;
            } else if (entry != null && entry.isLive()) {
                call.track(entry);
                call.follow = entry.route;
                call.beforeAcceptance = entry.orderId.isEmpty();
            }
        }
        if (waiting) {
            withdraw(ticket);
            call.clientOrderId.append(order.id());
            call.trace = parts.auditor.newTrace();
            pool.runOnIoThread(() -> parts.calls.withdrew(call));
            return SendResult.TAKEN;
        }
        Connection connection = pool.route(call, true);
        if (connection == null) {
            parts.calls.abandon(call);
            return pool.whyNoRoom();
        }
        requests.spend(call, Dialect.Effect.CANCEL, false);
        requests.submitAbout(call, order, connection);
        return SendResult.TAKEN;
    }

    /** Sends a cancel-all down each connection that has an order on its way, or else down any one. */
    CompletableFuture<Cancellation> cancelAll(OrderFilter filter) {
        List<@Nullable Ticket> tickets = new ArrayList<>();
        Set<@Nullable Connection> routes = new LinkedHashSet<>();
        synchronized (table) {
            for (Entry entry : table.live()) {
                if (!filter.matches(entry.order.symbol(), entry.order.side()) || entry.withdrawn) {
                    continue;
                }
                if (entry.state == OrderState.WAITING) {
                    entry.withdrawn = true;
                    tickets.add(entry.ticket);
                } else if (entry.orderId.isEmpty()) {
                    entry.cancelWanted = true;
                    table.cancels.plan(entry.cancelSlot, parts.nowNs() + Merge.GRACE_NS);
                    if (entry.route != null && entry.route.isReady()) {
                        routes.add(entry.route);
                    }
                }
            }
        }
        tickets.forEach(CancelPath::withdraw);
        if (routes.isEmpty() || pool.isClosed()) {
            routes.clear();
            routes.add(pool.route("", true));
        }
        Query<Cancellation> query = parts.dialect.queries().cancelAll(filter);
        CompletableFuture<Cancellation> all =
                CompletableFuture.completedFuture(new Cancellation(List.of(), List.of(), tickets.size()));
        for (Connection route : routes) {
            all = all.thenCombine(
                    Futures.of(
                            handler -> requests.send(Operation.CANCEL_ALL, query.request(), route, false, handler),
                            query),
                    CancelPath::sum);
        }
        return Futures.unwrapped(all.whenComplete((done, failure) -> {
            if (!parts.merge.streaming) {
                parts.table.suspectAll();
            }
        }));
    }

    private static void withdraw(@Nullable Ticket ticket) {
        if (ticket != null) {
            ticket.result().completeExceptionally(Tracker.WITHDRAWN.toException());
        }
    }

    private static Cancellation sum(Cancellation one, Cancellation other) {
        Set<String> cancelled = new LinkedHashSet<>(one.cancelled());
        cancelled.addAll(other.cancelled());
        List<String> failed = Stream.concat(one.failed().stream(), other.failed().stream())
                .filter(id -> !cancelled.contains(id))
                .distinct()
                .toList();
        return new Cancellation(List.copyOf(cancelled), failed, one.withdrawn() + other.withdrawn());
    }
}

package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.OrderDetails;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.SendResult;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Asks the venue about whatever the tracker cannot be sure of, and repeats cancels that may not have worked. One
 * listing of the open orders clears most doubts; each order that it does not explain is asked about by itself. The
 * first I/O thread ticks it, and answers come on any.
 */
final class Reconciler {
    private static final List<OrderStatus> LIVE =
            List.of(OrderStatus.PENDING, OrderStatus.OPEN, OrderStatus.PARTIALLY_FILLED);
    private static final int MAX_ASKING = 64;
    private static final int MAX_CANCELS_A_TICK = 64;
    private static final long FIRST_RETRY_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int MAX_DOUBLINGS = 6;
    private static final long RELIST_NS = TimeUnit.SECONDS.toNanos(1);

    /** Completes when the journal's orders have been checked, or the venue has stopped answering about them. */
    final CompletableFuture<Reconciler> caughtUp = new CompletableFuture<>();

    private final Parts parts;
    private final EntryTable table;
    private final Pool pool;
    private final Asker asker;
    private final CancelPath cancels;
    private final List<Runnable> sends = new ArrayList<>();

    // All under the table's lock.
    private boolean listing;
    private long listDueNs;
    private int asking;
    private int stillRecovering;
    private long progressNs;
    private @Nullable ErrorCode lastComplaint;

    Reconciler(Parts parts, Pool pool, Asker asker, CancelPath cancels) {
        this.parts = parts;
        this.table = parts.table;
        this.pool = pool;
        this.asker = asker;
        this.cancels = cancels;
        this.listDueNs = parts.nowNs() + parts.settings.reconcileInterval.toNanos();
        this.progressNs = parts.nowNs();
        if (table.refusal() == null) {
            caughtUp.complete(this);
        }
    }

    static long backoffNs(Entry entry) {
        return FIRST_RETRY_NS << Math.min(entry.attempts++, MAX_DOUBLINGS);
    }

    void tick(long nowNs) {
        boolean canSend = pool.hasRoom();
        boolean recovered;
        synchronized (table) {
            if (canSend) {
                planListing(nowNs);
                planDoubts(nowNs);
            }
            recovered = caughtUp.isDone() || hasRecovered(nowNs);
        }
        for (int i = 0; i < sends.size(); i++) {
            sends.get(i).run();
        }
        sends.clear();
        parts.updates.publish();
        if (recovered) {
            caughtUp.complete(this);
        }
    }

    private boolean hasRecovered(long nowNs) {
        if (table.recovering() != stillRecovering || !pool.hasStarted()) {
            stillRecovering = table.recovering();
            progressNs = nowNs;
        }
        boolean stalled = stillRecovering > 0 && nowNs - progressNs >= parts.settings.connectTimeout.toNanos();
        if (stalled) {
            parts.listeners.error(new LxException(
                    ErrorCode.RECONCILING,
                    "the venue has not answered for " + stillRecovering
                            + " orders from the journal; new orders are refused until it does"));
        }
        return stalled || stillRecovering == 0;
    }

    private void planListing(long nowNs) {
        if (listing || (!table.takeSuspicion() && nowNs - listDueNs < 0)) {
            return;
        }
        listDueNs = nowNs + parts.settings.reconcileInterval.toNanos();
        for (Entry entry : table.live()) {
            entry.unlisted = entry.state != OrderState.WAITING;
            listing |= entry.unlisted;
        }
        if (listing) {
            sends.add(() -> asker.orders(OrderFilter.ALL, LIVE, true).whenComplete(this::listed));
        }
    }

    private void listed(@Nullable List<OrderDetails> rows, @Nullable Throwable failure) {
        synchronized (table) {
            listing = false;
            long nowNs = parts.nowNs();
            if (failure != null && isPassing(failure, "list the open orders")) {
                listDueNs = nowNs + RELIST_NS;
                return;
            }
            for (OrderDetails row : rows == null ? List.<OrderDetails>of() : rows) {
                Entry entry = table.find(row.symbol(), row.clientOrderId(), row.orderId());
                if (entry != null) {
                    parts.merge.row(entry, row);
                    if (entry.isLive() && entry.needsQuery()) {
                        table.doubt(entry, nowNs);
                    }
                }
            }
            for (Entry entry : table.live()) {
                if (entry.unlisted) {
                    entry.mustAsk = true;
                    table.doubt(entry, nowNs);
                }
            }
        }
        parts.updates.publish();
    }

    private void planDoubts(long nowNs) {
        int queries = Math.min(MAX_ASKING - asking, table.doubts.isEmpty() ? 0 : parts.budget.account.room(nowNs));
        int cancelsLeft = MAX_CANCELS_A_TICK;
        // Backwards, since clearing a doubt moves the last one into its place.
        for (int i = table.doubts.size() - 1; i >= 0; i--) {
            Entry entry = table.doubts.get(i);
            if (nowNs - entry.dueNs < 0 || entry.state == OrderState.SENT) {
                continue;
            }
            if (entry.cancelWanted && entry.state == OrderState.OPEN && entry.ending == null) {
                if (cancelsLeft-- > 0) {
                    planCancel(entry);
                }
            } else if (!entry.asking && queries-- > 0) {
                planQuery(entry, nowNs);
            }
        }
    }

    private void planCancel(Entry entry) {
        OrderRef ref = entry.ref();
        long trace = entry.trace;
        entry.cancelWanted = false;
        parts.merge.review(entry);
        Runnable again = () -> {
            synchronized (table) {
                if (entry.trace == trace && entry.isLive()) {
                    entry.cancelWanted = true;
                    table.doubt(entry, parts.nowNs() + backoffNs(entry));
                }
            }
        };
        sends.add(() -> {
            SendResult result = cancels.cancel(ref, reply -> {
                if (reply.outcome() == Outcome.REFUSED) {
                    again.run();
                }
            });
            if (!result.isTaken()) {
                again.run();
            }
        });
    }

    private void planQuery(Entry entry, long nowNs) {
        Question question = new Question(entry, entry.trace, entry.revision, nowNs);
        OrderRef ref = entry.ref();
        // Cleared now, so that a reason which arises while the query is on its way leads to another.
        entry.mustAsk = false;
        entry.asking = true;
        asking++;
        sends.add(() -> asker.ask(parts.dialect.queries().order(ref), true).whenComplete((details, failure) -> {
            synchronized (table) {
                asking--;
                if (entry.trace == question.trace()) {
                    entry.asking = false;
                    answered(question, details, failure);
                }
            }
            parts.updates.publish();
        }));
    }

    private record Question(Entry entry, long trace, int revision, long askedAtNs) {}

    private void answered(Question question, @Nullable OrderDetails details, @Nullable Throwable failure) {
        Entry entry = question.entry();
        if (!entry.isLive()) {
            return;
        }
        table.clearDoubt(entry);
        ErrorCode code = failure == null
                ? null
                : Workers.explain(failure, ErrorCode.INTERNAL_ERROR, "a query").code();
        boolean otherOrder = details != null
                && !entry.orderId.isEmpty()
                && !details.orderId().contentEquals(entry.orderId);
        if (details != null && !otherOrder) {
            lastComplaint = null;
            table.setRecovered(entry, false);
            parts.merge.answer(entry, details, question.revision());
        } else if (otherOrder || code == ErrorCode.ORDER_NOT_FOUND) {
            table.setRecovered(entry, false);
            // An order that was accepted while the query was on its way is not missing.
            if (entry.revision == question.revision()) {
                parts.merge.missing(entry, question.askedAtNs(), false);
            } else {
                entry.mustAsk = true;
            }
        } else if (isPassing(requireNonNull(failure), "say how an order stands")) {
            entry.mustAsk = true;
        } else {
            table.setRecovered(entry, false);
            parts.merge.missing(entry, question.askedAtNs(), true);
        }
        if (entry.isLive() && entry.needsQuery()) {
            table.clearDoubt(entry);
            table.doubt(entry, parts.nowNs() + backoffNs(entry));
        } else if (entry.isLive()) {
            parts.merge.review(entry);
        }
    }

    /** Whether asking again may help. If not, the listeners are told, once for a run of the same error. */
    private boolean isPassing(Throwable failure, String task) {
        LxException why = Workers.explain(failure, ErrorCode.INTERNAL_ERROR, "a query");
        ErrorCode code = why.code();
        boolean lasting = code == ErrorCode.METHOD_NOT_FOUND
                || code == ErrorCode.INVALID_REQUEST
                || code == ErrorCode.PROTOCOL_ERROR;
        if ((lasting || code == ErrorCode.AUTHENTICATION_FAILED) && code != lastComplaint) {
            lastComplaint = code;
            parts.listeners.error(new LxException(code, "the venue does not " + task + ": " + why.getMessage()));
        }
        return !lasting;
    }
}

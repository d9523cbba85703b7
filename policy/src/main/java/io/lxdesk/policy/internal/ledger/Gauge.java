package io.lxdesk.policy.internal.ledger;

import io.lxdesk.Amounts;
import io.lxdesk.policy.LimitUse;
import io.lxdesk.policy.internal.Limits;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** What this host has used of one limit, and what it has leased. Only the lock's holder changes it. */
final class Gauge {
    static final long NO_LEASE = Long.MIN_VALUE;

    /** What is measured. A position counts twice: as the most that it can be long, and the most short. */
    enum Kind {
        DAILY,
        OPEN,
        LONG,
        SHORT;

        /** The subject is empty for the desk, a symbol, or a rule's prefix such as {@code traders.ann.}. */
        String counter(String subject) {
            return (name().toLowerCase(Locale.ROOT) + " " + subject).strip();
        }
    }

    final Kind kind;
    final String subject;
    final String counter;

    /** What outlives the process; null for a count of open orders. */
    final @Nullable Cell stored;

    /** The part of open orders, which each run rebuilds from its journal. */
    long open;

    long granted = NO_LEASE;
    long othersGranted;
    long othersUsed;

    /** What an order lacked, and for how many more renewals that is asked for. */
    long demand;

    int demandFor;

    Gauge(Kind kind, String subject, @Nullable Counters counters) {
        this.kind = kind;
        this.subject = subject;
        this.counter = kind.counter(subject);
        this.stored = counters == null ? null : counters.cell(counter);
    }

    long used() {
        long kept = stored == null ? 0 : stored.get();
        if (kept < 0 && kind == Kind.DAILY) {
            throw new IllegalStateException("the ledger is damaged: the day's use is negative");
        }
        return open == 0 ? kept : sum(kept, open);
    }

    /** The most that this host may use, so long as the others hold what they held when last seen. */
    long ceiling(long limit) {
        return Math.min(granted, sum(limit, -othersGranted));
    }

    /** Adds to what is stored, unless that would pass the ceiling. Another process may be adding too. */
    boolean store(long units, long ceiling) {
        Cell cell = Objects.requireNonNull(stored);
        long before;
        long after;
        do {
            before = cell.get();
            // A counter that has overflowed stays full, which errs on the safe side.
            after = before == Long.MAX_VALUE ? before : sum(before, units);
            if (after < 0 && kind == Kind.DAILY) {
                throw new IllegalStateException("the ledger does not hold the value that is being released");
            }
            if (after > ceiling) {
                return false;
            }
        } while (!cell.compareAndSet(before, after));
        return true;
    }

    void store(long units) {
        if (units != 0) {
            store(units, Long.MAX_VALUE);
        }
    }

    /** An order of this size has passed. */
    void met(long units) {
        if (demandFor > 0 && units >= demand) {
            demandFor = 0;
        }
    }

    LimitUse report(long limit) {
        LongFunction<BigDecimal> decimal = kind == Kind.OPEN ? BigDecimal::valueOf : Amounts::toDecimal;
        String side = kind == Kind.LONG ? " long" : kind == Kind.SHORT ? " short" : "";
        return new LimitUse(
                Refusals.rule(this) + side,
                decimal.apply(used()),
                decimal.apply(othersUsed),
                limit == Limits.UNLIMITED ? Optional.empty() : Optional.of(decimal.apply(limit)));
    }

    /** It stops at the largest amount of either sign. */
    static long sum(long a, long b) {
        long sum = a + b;
        return ((a ^ sum) & (b ^ sum)) < 0 || sum == Long.MIN_VALUE ? (a < 0 ? -Long.MAX_VALUE : Long.MAX_VALUE) : sum;
    }
}

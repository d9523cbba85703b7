package io.lxdesk.policy.internal;

import io.lxdesk.Amounts;
import io.lxdesk.Order;
import io.lxdesk.Reply;
import io.lxdesk.TimeInForce;
import io.lxdesk.Withdrawal;
import io.lxdesk.policy.Decision;
import io.lxdesk.policy.TradingState;
import io.lxdesk.policy.TradingState.Mode;
import io.lxdesk.policy.internal.ledger.Ledger;
import io.lxdesk.policy.internal.ledger.Usage;
import io.lxdesk.policy.internal.state.HaltSwitch;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.spi.Verdict;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The gate's part in the order path, which never blocks. Any thread may call it. */
public final class Checks {
    private static final Duration CONTACT_WAIT = Duration.ofSeconds(1);

    public final Quotes quotes;
    public final HaltSwitch halt;
    public final Usage usage;
    public final RefusalCounts refusals = new RefusalCounts();
    public volatile Rules rules;

    /** Until when this host may trade without hearing from the shared state. */
    volatile long inContactUntilMs;

    /** Why no order may pass any more, or null. */
    volatile @Nullable String shut;

    /** Whether another process trades on this state directory, with open orders that only it knows. */
    volatile boolean outranked;

    private final InstantSource clock;
    private final Valuer valuer;
    private final Judge judge;
    private final Profiles profiles;
    private volatile Map.Entry<TradingState, String> described =
            Map.entry(new TradingState(Mode.NORMAL, "", "", Instant.EPOCH), "");

    Checks(GateSettings settings, Ledger ledger, HaltSwitch halt) {
        this.rules = settings.rules;
        this.clock = settings.clock;
        this.halt = halt;
        this.quotes = new Quotes(rules.currency());
        this.valuer = new Valuer(quotes);
        this.judge = new Judge(valuer);
        this.profiles = new Profiles(quotes);
        this.usage = new Usage(ledger, rules, clock, settings.shared != null);
        this.inContactUntilMs = settings.shared == null ? Long.MAX_VALUE : Long.MIN_VALUE;
    }

    public Profile profile(Order order) {
        return profiles.of(rules, order);
    }

    /** One policy, one look-up and one reading of the clock serve both steps. */
    public void admit(Order order, @Nullable OrderScheme scheme, int approvalsHeld, Verdict verdict) {
        Profile profile = profile(order);
        long nowMs = clock.millis();
        String reduceOnly = judge(profile, order, scheme, nowMs, verdict);
        if (verdict.isAllowed() && verdict.approvalsRequired() <= approvalsHeld) {
            usage.take(profile, order, verdict, reduceOnly, Usage.Step.RESERVE, nowMs);
        }
        refusals.countIfDenied(verdict);
    }

    public void judge(Order order, @Nullable OrderScheme scheme, Verdict verdict) {
        Profile profile = profile(order);
        judge(profile, order, scheme, timeFor(profile.rules), verdict);
        refusals.countIfDenied(verdict);
    }

    /** Returns why positions may only shrink, or null. */
    private @Nullable String judge(
            Profile profile, Order order, @Nullable OrderScheme scheme, long nowMs, Verdict verdict) {
        Rules current = profile.rules;
        judge.judge(profile, order, scheme, nowMs, verdict);
        String reduceOnly = whyReduceOnly();
        if (reduceOnly == null || applyHalt(Mode.HALTED, verdict)) {
            conclude(current, nowMs, verdict);
        }
        if (!verdict.isAllowed() || verdict.quantityUnits() == 0) {
            return reduceOnly;
        }
        if (outranked && (reduceOnly != null || current.limitsOpenOrders())) {
            verdict.deny(
                    "gate",
                    "another process trades on this state directory, and limits on positions and open orders"
                            + " cannot see its orders; stop it, or make each a host of a shared state");
        } else if (reduceOnly != null) {
            usage.requireReducing(order, reduceOnly, verdict);
        }
        return reduceOnly;
    }

    public void judge(Withdrawal withdrawal, Verdict verdict) {
        Rules current = rules;
        long nowMs = timeFor(current);
        judge.judge(current, withdrawal, nowMs, verdict);
        if (applyHalt(Mode.REDUCE_ONLY, verdict)) {
            conclude(current, nowMs, verdict);
        }
        refusals.countIfDenied(verdict);
    }

    /** The clock costs as much as all the rules, so it is read only if one of them looks at it. */
    private long timeFor(Rules current) {
        return current.pricing() == null && inContactUntilMs == Long.MAX_VALUE ? 0 : clock.millis();
    }

    private void conclude(Rules current, long nowMs, Verdict verdict) {
        String why = shut;
        if (!verdict.isAllowed()) {
            return;
        }
        if (why != null) {
            verdict.deny("gate", why);
        } else if (nowMs > inContactUntilMs) {
            verdict.denyFor(
                    CONTACT_WAIT,
                    "lease",
                    inContactUntilMs == Long.MIN_VALUE
                            ? "this host has not reached the desk's shared state, so it has no lease"
                            : "this host has lost the desk's shared state, and its lease ran out at "
                                    + Instant.ofEpochMilli(inContactUntilMs));
        } else if (verdict.approvalsRequired() > 0 && current.approvers().isEmpty()) {
            verdict.deny(
                    "tiers",
                    "value " + current.money(verdict.valueUnits()) + ": " + Rules.needs(verdict.approvalsRequired())
                            + ", and the policy lists no approvers");
        }
    }

    private boolean applyHalt(Mode stoppedFrom, Verdict verdict) {
        Mode mode = halt.mode();
        if (mode.compareTo(stoppedFrom) >= 0) {
            verdict.deny(mode == Mode.HALTED ? "halt" : "reduceOnly", describeState());
            return false;
        }
        return true;
    }

    /** Null unless positions may only shrink. */
    public @Nullable String whyReduceOnly() {
        return halt.isNormal() ? null : describeState();
    }

    private String describeState() {
        TradingState state = halt.state();
        Map.Entry<TradingState, String> last = described;
        if (!last.getKey().equals(state)) {
            last = Map.entry(state, state.toString());
            described = last;
        }
        return last.getValue();
    }

    public void take(Order order, Verdict verdict, Usage.Step step) {
        if (verdict.isAllowed()) {
            usage.take(profile(order), order, verdict, whyReduceOnly(), step, clock.millis());
            refusals.countIfDenied(verdict);
        }
    }

    public void restore(Order order, Verdict held) {
        if (held.valueUnits() == Reply.NO_VALUE) {
            // One that cannot be valued is counted when it settles.
            held.setValueUnits(Math.max(0, value(order)));
        }
        usage.restore(profile(order), order, held);
    }

    public void settle(Order order, Verdict held, long filledUnits, long tradedUnits) {
        Profile profile = profile(order);
        long nowMs = clock.millis();
        usage.settle(profile, order, held, filledUnits, Valuer.traded(profile, tradedUnits, nowMs), nowMs);
    }

    /** Or {@link Reply#NO_VALUE}. */
    long value(Order order) {
        Verdict verdict = new Verdict();
        valuer.value(profile(order), order, clock.millis(), verdict);
        return verdict.valueUnits();
    }

    long value(Withdrawal withdrawal) {
        Verdict verdict = new Verdict();
        valuer.value(rules, withdrawal, clock.millis(), verdict);
        return verdict.valueUnits();
    }

    public List<Decision> dryRun(List<Order> orders, @Nullable OrderScheme scheme) {
        Rules current = rules;
        long nowMs = clock.millis();
        Usage scratch = usage.copy(current);
        // Its own, since a profile's plan belongs to one lock.
        Profiles scratchProfiles = new Profiles(quotes);
        List<Decision> decisions = new ArrayList<>();
        for (Order order : orders) {
            Profile profile = scratchProfiles.of(current, order);
            Verdict verdict = new Verdict();
            verdict.setQuantityUnits(order.quantityUnits());
            judge.judge(profile, order, scheme, nowMs, verdict);
            if (applyHalt(Mode.HALTED, verdict) && verdict.isAllowed()) {
                scratch.take(profile, order, verdict, whyReduceOnly(), Usage.Step.REHEARSE, nowMs);
            }
            if (verdict.isAllowed()
                    && (order.timeInForce() == TimeInForce.IOC || order.timeInForce() == TimeInForce.FOK)) {
                scratch.filled(order, verdict, Reply.NO_VALUE);
                scratch.settle(profile, order, verdict, Reply.NO_VALUE, Reply.NO_VALUE, nowMs);
            }
            decisions.add(toDecision(order, verdict));
        }
        return decisions;
    }

    private static Decision toDecision(Order order, Verdict verdict) {
        Optional<BigDecimal> value = verdict.valueUnits() == Reply.NO_VALUE
                ? Optional.empty()
                : Optional.of(Amounts.toDecimal(verdict.valueUnits()));
        if (!verdict.isAllowed()) {
            return new Decision(order, Decision.Kind.DENY, value, 0, verdict.rule(), verdict.reason());
        }
        int approvals = verdict.approvalsRequired();
        return approvals == 0
                ? new Decision(order, Decision.Kind.ALLOW, value, 0, "", "within every limit")
                : new Decision(order, Decision.Kind.APPROVE, value, approvals, "", Rules.needs(approvals));
    }
}

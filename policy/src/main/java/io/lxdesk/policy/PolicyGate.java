package io.lxdesk.policy;

import io.lxdesk.Amounts;
import io.lxdesk.Order;
import io.lxdesk.Withdrawal;
import io.lxdesk.policy.TradingState.Mode;
import io.lxdesk.policy.internal.Checks;
import io.lxdesk.policy.internal.GateSettings;
import io.lxdesk.policy.internal.GateState;
import io.lxdesk.policy.internal.approval.Inbox;
import io.lxdesk.policy.internal.ledger.Usage;
import io.lxdesk.policy.spi.SharedState;
import io.lxdesk.signing.Address;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.Signable;
import io.lxdesk.spi.ApprovalQuestion;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.Grant;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import io.lxdesk.spi.OrderGate;
import io.lxdesk.spi.Verdict;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Enforces a {@link Policy} for one or more clients, or for a signer node. Any thread may call it. The order path waits
 * for no disk and no database, and allocates nothing for an order that passes. The methods that change or list stored
 * state block, so keep them off I/O threads.
 */
public final class PolicyGate implements OrderGate, Metered, AutoCloseable {
    private final GateState state;
    private final Checks checks;
    private final Prices prices;

    private PolicyGate(GateSettings settings) {
        this.state = new GateState(settings);
        this.checks = state.checks;
        this.prices = new Prices(checks.quotes, settings.clock);
    }

    public static Builder builder(Policy policy) {
        return new Builder(new GateSettings(policy.rules()));
    }

    /** For a gate that only halts and resumes, and passes no order. It works even if the policy's file is broken. */
    public static Builder withoutPolicy() {
        GateSettings settings =
                new GateSettings(Policy.parse("maxOrderValue: 0").rules());
        settings.hasPolicy = false;
        return new Builder(settings);
    }

    public Policy policy() {
        return new Policy(checks.rules);
    }

    /**
     * Records another policy and puts it in force at once, for pre-signed and waiting orders too. What is used stays
     * used. Pending requests for approval become void, and so do pre-signed orders that were approved.
     *
     * @throws IllegalArgumentException if its currency or its trading day is another, since the use could not be
     *     compared
     */
    public void update(Policy policy) {
        state.update(policy.rules(), "update");
    }

    /**
     * The kill switch: see {@link Mode#HALTED}. It holds on this host before this returns, even if it then throws, and
     * until somebody resumes.
     *
     * @throws UncheckedIOException if it cannot be stored, or the other hosts cannot be told yet
     */
    public void halt(String by, String reason) {
        state.set(Mode.HALTED, by, reason);
    }

    /**
     * See {@link Mode#REDUCE_ONLY}. It takes the place of a halt. Open orders stay. It throws as {@link #halt} does.
     */
    public void reduceOnly(String by, String reason) {
        state.set(Mode.REDUCE_ONLY, by, reason);
    }

    /**
     * Ends a halt or reduce-only, on every host.
     *
     * @throws UncheckedIOException if that cannot be stored; trading then stays as it was
     */
    public void resume(String by, String reason) {
        state.set(Mode.NORMAL, by, reason);
    }

    public TradingState tradingState() {
        return checks.halt.state();
    }

    public Prices prices() {
        return prices;
    }

    public Approvals approvals() {
        return inbox();
    }

    Inbox inbox() {
        return state.inbox;
    }

    /**
     * The pending requests that an earlier run left. Asking for the same again, by placing the same orders, takes one
     * over with the approvals that it has. Otherwise it expires, and nothing is sent.
     */
    public List<ApprovalRequest> leftovers() {
        return state.requester.leftovers();
    }

    /** On this host: what today's finished orders traded, and the whole value of those that are not finished. */
    public BigDecimal usedToday() {
        return Amounts.toDecimal(checks.usage.usedToday(checks.rules));
    }

    /** Every limit that is set or has been used, by rule. */
    public List<LimitUse> usage() {
        return checks.usage.report(checks.rules);
    }

    /**
     * Sets this host's part of a position, which the gate otherwise learns only from the orders that pass it.
     * Connect the client first, and leave out the fills of the orders that it still has open: they are added when those
     * finish.
     *
     * @param quantity above zero if long, and below zero if short
     */
    public void setPosition(String symbol, BigDecimal quantity, String by) {
        state.setPosition(symbol, Amounts.toUnits(quantity), by);
    }

    /**
     * Judges orders in turn, on top of what is used, as if every approval were given and no time passed. An order that
     * can rest stays open, and any other fills. The rate and leases play no part, and nothing is used up.
     *
     * @param scheme how they would be signed; null if they would not
     */
    public List<Decision> dryRun(List<Order> orders, @Nullable OrderScheme scheme) {
        return checks.dryRun(orders, scheme);
    }

    @Override
    public void judge(Order order, @Nullable OrderScheme scheme, Verdict verdict) {
        checks.judge(order, scheme, verdict);
    }

    /** A withdrawal takes nothing from the daily limit. */
    @Override
    public void judge(Withdrawal withdrawal, Verdict verdict) {
        checks.judge(withdrawal, verdict);
    }

    @Override
    public void admit(Order order, @Nullable OrderScheme scheme, int approvalsHeld, Verdict verdict) {
        checks.admit(order, scheme, approvalsHeld, verdict);
    }

    @Override
    public void screen(Order order, Verdict verdict) {
        checks.take(order, verdict, Usage.Step.SCREEN);
    }

    @Override
    public void reserve(Order order, Verdict verdict) {
        checks.take(order, verdict, Usage.Step.RESERVE);
    }

    @Override
    public void raise(Order order, Verdict held, long valueUnits, long quantityUnits) {
        checks.usage.raise(checks.profile(order), order, held, valueUnits, quantityUnits, checks.whyReduceOnly());
        checks.refusals.countIfDenied(held);
    }

    @Override
    public void lower(Order order, Verdict held, long valueUnits, long quantityUnits) {
        checks.usage.lower(checks.profile(order), order, held, valueUnits, quantityUnits);
    }

    @Override
    public void restore(Order order, Verdict held) {
        checks.restore(order, held);
    }

    @Override
    public void restored() {
        state.restored();
    }

    @Override
    public void filled(Order order, Verdict held, long filledUnits) {
        checks.usage.filled(order, held, filledUnits);
    }

    @Override
    public void settle(Order order, Verdict held, long filledUnits, long tradedUnits) {
        checks.settle(order, held, filledUnits, tradedUnits);
    }

    @Override
    public CompletableFuture<Grant> approve(ApprovalQuestion question) {
        return state.approve(question);
    }

    @Override
    public List<String> redeem(String proof, int required, String caller, Address signer, List<Signable> messages) {
        return state.redeemer.redeem(checks.rules, proof, required, caller, signer, messages);
    }

    @Override
    public boolean isHalted() {
        return checks.halt.mode() == Mode.HALTED;
    }

    @Override
    public long voidings(boolean approved) {
        return checks.halt.halts() + (approved ? state.updates() : 0);
    }

    @Override
    public void report(MeterSink sink) {
        state.report(sink);
    }

    /**
     * Refuses all further orders, ends its thread and gives back its unused leases. Close it after its clients, and
     * before its journal and its shared state. Closing twice is harmless.
     */
    @Override
    public void close() {
        state.close();
    }

    /** The settings of a gate. Immutable: each setter returns a new builder, so any thread may use one. */
    public static final class Builder {
        private final GateSettings settings;

        private Builder(GateSettings settings) {
            this.settings = settings;
        }

        private Builder with(Consumer<GateSettings> change) {
            GateSettings copy = settings.copy();
            change.accept(copy);
            return new Builder(copy);
        }

        /**
         * Keeps the day's use, positions, halts and approvals in a directory, which is created if absent. They then
         * survive the process, and the processes of one host that name it share them. Default: in memory.
         */
        public Builder state(Path directory) {
            return with(next -> next.directory = Objects.requireNonNull(directory));
        }

        /** Shares limits, approvals and halts with the desk's other hosts. It needs {@link #state} too. */
        public Builder shared(SharedState shared) {
            return with(next -> next.shared = Objects.requireNonNull(shared));
        }

        /**
         * Puts each new text of this file in force within about a second. A bad one is reported, and changes nothing.
         */
        public Builder watch(Path policyFile) {
            return with(next -> next.watched = Objects.requireNonNull(policyFile));
        }

        /** Records each policy, halt, request for approval and vote. It may be the client's journal. */
        public Builder audit(AuditSink audit) {
            return with(next -> next.audit = Objects.requireNonNull(audit));
        }

        /**
         * Adds a listener for requests that are made or taken over. It runs on the gate's thread, and may answer them.
         */
        public Builder onRequest(Consumer<ApprovalRequest> listener) {
            return with(next -> next.onRequest =
                    Stream.concat(next.onRequest.stream(), Stream.of(listener)).toList());
        }

        /** Hears, once each, of a bad policy file, a lost database and the like. Default: standard error. */
        public Builder onProblem(Consumer<String> listener) {
            return with(next -> next.onProblem = Objects.requireNonNull(listener));
        }

        /** Default: the system's. */
        public Builder clock(InstantSource clock) {
            return with(next -> next.clock = Objects.requireNonNull(clock));
        }

        /**
         * Makes the gate. If the shared state cannot be reached, it refuses orders until it can.
         *
         * @throws UncheckedIOException if the directory cannot be used
         * @throws IllegalStateException if it is another currency's, or this process may not be that host
         */
        public PolicyGate build() {
            return new PolicyGate(settings);
        }
    }
}

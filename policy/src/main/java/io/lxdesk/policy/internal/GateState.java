package io.lxdesk.policy.internal;

import io.lxdesk.Amounts;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Reply;
import io.lxdesk.Side;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.TradingState;
import io.lxdesk.policy.TradingState.Mode;
import io.lxdesk.policy.internal.approval.Inbox;
import io.lxdesk.policy.internal.approval.Redeemer;
import io.lxdesk.policy.internal.approval.Requester;
import io.lxdesk.policy.internal.ledger.Leaseholder;
import io.lxdesk.policy.internal.ledger.Ledger;
import io.lxdesk.policy.internal.ledger.LimitReadings;
import io.lxdesk.policy.internal.state.DirectoryRecords;
import io.lxdesk.policy.internal.state.GateAudit;
import io.lxdesk.policy.internal.state.HaltSwitch;
import io.lxdesk.policy.internal.state.HostLock;
import io.lxdesk.policy.internal.state.MemoryRecords;
import io.lxdesk.policy.internal.state.PolicyWatcher;
import io.lxdesk.policy.internal.state.Steward;
import io.lxdesk.policy.spi.Leases;
import io.lxdesk.policy.spi.Records;
import io.lxdesk.policy.spi.SharedState;
import io.lxdesk.spi.ApprovalQuestion;
import io.lxdesk.spi.Grant;
import io.lxdesk.spi.MeterSink;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Opens a gate's stores, and keeps it in step with them from its own thread. Any thread may call it. */
public final class GateState {
    private static final int WATCH_EVERY = 5;
    private static final int TOP_UPS = 10;
    private static final String SHARED = "the shared state";

    public final Checks checks;
    public final Inbox inbox;
    public final Requester requester;
    public final Redeemer redeemer;

    private final GateSettings settings;
    private final Ledger ledger;
    private final GateAudit audit;
    private final Steward steward;
    private final @Nullable PolicyWatcher watcher;
    private final @Nullable Leases leases;
    private final @Nullable Leaseholder leaseholder;
    private @Nullable HostLock hostLock;
    private final AtomicLong updates = new AtomicLong();
    private volatile boolean restored;
    private volatile boolean dismissed;
    private @Nullable TradingState recorded;
    private int ticks;

    public GateState(GateSettings settings) {
        Path directory = settings.directory;
        SharedState shared = settings.shared;
        if (shared != null && directory == null) {
            throw new IllegalStateException("shared state needs a state directory, where this host's own use is kept");
        }
        Records local = directory == null ? new MemoryRecords() : new DirectoryRecords(directory);
        if (settings.hasPolicy) {
            requireCurrency(local, settings);
        }
        this.settings = settings;
        this.ledger = new Ledger(directory);
        this.audit = new GateAudit(settings.audit);
        this.steward = new Steward(this::tick, settings.onProblem);
        this.checks = new Checks(settings, ledger, new HaltSwitch(ledger.standing, local, shared));
        this.inbox = new Inbox(shared == null ? local : shared, () -> checks.rules, settings.clock, this::reviewSoon);
        this.requester = new Requester(inbox, ledger.name, audit, new AroundRequests());
        this.redeemer = new Redeemer(local, settings.clock);
        this.watcher = settings.watched == null ? null : new PolicyWatcher(settings.watched, settings.rules.hash());
        this.leases =
                shared == null || !settings.hasPolicy ? null : shared.leases().orElse(null);
        this.leaseholder = leases == null ? null : new Leaseholder(leases, checks.usage, steward::report);
        this.hostLock = leases == null ? null : HostLock.tryTake(Objects.requireNonNull(directory));
        if (leases != null && hostLock == null) {
            throw new IllegalStateException("another gate holds the leases of " + directory
                    + "; give each its own state directory and host name");
        }
        if (!settings.hasPolicy) {
            checks.shut = "the gate has no policy";
        } else if (shared != null && leases == null) {
            checks.shut = "this process has no host name, so it holds no lease of the desk's limits";
        }
        start();
    }

    private static void requireCurrency(Records local, GateSettings settings) {
        String ours = Json.write(Json.document().put("currency", settings.rules.currency()));
        if (local.read("currency").isEmpty()) {
            local.swap("currency", null, ours);
        }
        if (!local.read("currency").orElse("").equals(ours)) {
            throw new IllegalStateException("the state in " + settings.directory + " is not counted in "
                    + settings.rules.currency() + "; use a directory for each currency");
        }
    }

    private void start() {
        if (settings.hasPolicy) {
            steward.attempt("the journal", () -> audit.policy("in_force", checks.rules.hash(), "start"));
        }
        share();
        if (dismissed) {
            Objects.requireNonNull(hostLock).close();
            throw new IllegalStateException(checks.shut);
        }
        steward.attempt("the journal", this::recordState);
        if (settings.directory != null || watcher != null) {
            steward.run(() -> {});
        }
    }

    private boolean tick() {
        steward.attempt("the trading state", checks.halt::refresh);
        share();
        steward.attempt("the journal", this::recordState);
        if (watcher != null && ticks++ % WATCH_EVERY == 0) {
            steward.attempt(
                    "the policy stays as it was", () -> watcher.changed().ifPresent(text -> reload(watcher, text)));
        }
        steward.attempt("approvals", requester::review);
        if (settings.directory != null) {
            steward.attempt("the state directory", this::claimDirectory);
            steward.attempt(
                    "the ledger", () -> ledger.prepare(checks.rules.days().at(settings.clock.millis())));
        }
        return settings.directory != null || watcher != null || requester.isWaiting();
    }

    private void reviewSoon() {
        steward.run(() -> steward.attempt("approvals", requester::review));
    }

    /** Contact counts from before the calls, and only if both the halts and the leases were heard. */
    private boolean share() {
        if (settings.shared == null) {
            return true;
        }
        long startMs = settings.clock.millis();
        return steward.attempt(SHARED, () -> {
            checks.halt.sync();
            if (leases != null && leaseholder != null && !dismissed) {
                renew(leaseholder);
                checks.inContactUntilMs = startMs + leases.lifetime().toMillis();
            }
        });
    }

    private void renew(Leaseholder holder) {
        try {
            holder.renew(checks.rules, checks.halt.mode() != Mode.NORMAL, restored);
        } catch (Leases.NotTheHost e) {
            checks.shut = e.getMessage();
            dismissed = true;
            throw e;
        }
    }

    public void restored() {
        restored = true;
        steward.attempt("the state directory", this::claimDirectory);
    }

    /** Of the gates that have clients, the first is the one whose open orders the limits count. */
    private synchronized void claimDirectory() {
        if (restored && hostLock == null && settings.directory != null && checks.shut == null) {
            hostLock = HostLock.tryTake(settings.directory);
            checks.outranked = hostLock == null;
        }
    }

    private void reload(PolicyWatcher from, String text) {
        try {
            update(PolicyFile.read(from.file.toString(), text), "reload");
        } catch (IllegalArgumentException e) {
            steward.report("the policy stays as it was: " + e.getMessage());
            audit.policy("refused", Hashes.hex(text), String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            from.again();
            throw e;
        }
    }

    public synchronized void update(Rules next, String how) {
        Rules current = checks.rules;
        if (!next.terms().equals(current.terms())) {
            throw new IllegalArgumentException(
                    "the currency and the trading day cannot change from " + current.terms() + " while trading");
        }
        if (next.hash().equals(current.hash())) {
            return;
        }
        audit.policy("in_force", next.hash(), how + ", in place of " + current.hash());
        checks.rules = next;
        updates.incrementAndGet();
        if (requester.isWaiting()) {
            reviewSoon();
        }
    }

    /** From memory and the mapped ledger alone. */
    public void report(MeterSink sink) {
        long nowMs = settings.clock.millis();
        checks.refusals.report(sink);
        LimitReadings.report(checks.usage, checks.rules, nowMs, sink);
        sink.gauge("lxdesk_policy_approvals_pending", "Requests that this gate is waiting on.", requester.waiting());
        Mode current = checks.halt.mode();
        for (Mode mode : Mode.values()) {
            sink.gauge(
                    "lxdesk_policy_trading_state",
                    "1 for the state that trading is in.",
                    mode == current ? 1 : 0,
                    "state",
                    mode.name().toLowerCase(Locale.ROOT));
        }
        if (leases != null) {
            sink.gauge(
                    "lxdesk_policy_lease_valid",
                    "1 until this host has been too long out of touch with the shared state.",
                    nowMs <= checks.inContactUntilMs ? 1 : 0);
        }
    }

    public long updates() {
        return updates.get();
    }

    public void set(Mode mode, String by, String reason) {
        // Nothing is to stand in the way of a halt.
        String name = mode == Mode.HALTED ? printable(by) : requireName(by);
        try {
            checks.halt.set(new TradingState(mode, name, printable(reason), settings.clock.instant()));
        } finally {
            steward.attempt("the journal", this::recordState);
        }
    }

    private static String requireName(String by) {
        if (printable(by).isEmpty()) {
            throw new IllegalArgumentException("it takes the name of a person");
        }
        return printable(by);
    }

    private static String printable(@Nullable String text) {
        return text == null
                ? ""
                : text.substring(0, Math.min(text.length(), 1000))
                        .replaceAll("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Z}]", " ")
                        .strip();
    }

    /** Each state once in each run, whichever process or host set it. */
    private synchronized void recordState() {
        TradingState state = checks.halt.state();
        if (!state.equals(recorded)
                && (state.mode() != Mode.NORMAL || !state.by().isEmpty())) {
            audit.state(state);
        }
        recorded = state;
    }

    public void setPosition(String symbol, long units, String by) {
        audit.position(Order.marketUnits(symbol, Side.BUY, 1).symbol(), units, requireName(by));
        checks.usage.setPosition(symbol, units);
        ledger.force();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public CompletableFuture<Grant> approve(ApprovalQuestion question) {
        CompletableFuture<Grant> answer = new CompletableFuture<>();
        if (!steward.run(() -> requester.ask(question, answer))) {
            answer.completeExceptionally(new LxException(ErrorCode.CLIENT_CLOSED, "the gate is closed"));
        }
        answer.whenComplete((grant, failure) -> reviewSoon());
        return answer;
    }

    private final class AroundRequests implements Requester.Hooks {
        @Override
        public String value(ApprovalQuestion question) {
            List<Long> values = question.withdrawal() == null
                    ? question.orders().stream().map(checks::value).toList()
                    : List.of(checks.value(question.withdrawal()));
            return values.contains(Reply.NO_VALUE)
                    ? "an unknown amount"
                    : values.stream()
                                    .map(Amounts::toDecimal)
                                    .reduce(BigDecimal.ZERO, BigDecimal::add)
                                    .stripTrailingZeros()
                                    .toPlainString()
                            + " " + checks.rules.currency();
        }

        @Override
        public void announce(ApprovalRequest request) {
            settings.onRequest.forEach(
                    listener -> steward.attempt("a listener for requests", () -> listener.accept(request)));
        }

        /** An order that needs approval is likely to be larger than the slice in hand. */
        @Override
        public void approved(ApprovalQuestion question) {
            if (leaseholder == null || question.operation().equals("presign")) {
                return;
            }
            List<Long> values = question.orders().stream()
                    .map(order -> Math.max(0, checks.value(order)))
                    .toList();
            for (int i = 0;
                    i < TOP_UPS
                            && !checks.usage.expect(
                                    checks.rules, question.orders(), values, checks.halt.mode() != Mode.NORMAL);
                    i++) {
                // Other hosts need a tick to let go.
                LockSupport.parkNanos(i == 0 ? 0 : TimeUnit.MILLISECONDS.toNanos(Steward.TICK_MS));
                if (!share()) {
                    return;
                }
            }
        }
    }

    public void close() {
        checks.shut = "the gate is closed";
        steward.close(() -> {
            steward.attempt("approvals", requester::close);
            steward.attempt("the journal", this::recordState);
            steward.attempt("the ledger", ledger::force);
            if (leaseholder != null && !dismissed) {
                steward.attempt("the leases stay with this host", () -> leaseholder.leave(checks.rules, restored));
            }
            synchronized (this) {
                if (hostLock != null) {
                    hostLock.close();
                }
            }
        });
    }
}

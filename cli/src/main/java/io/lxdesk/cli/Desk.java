package io.lxdesk.cli;

import io.lxdesk.Capability;
import io.lxdesk.ClientBuilder;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderState;
import io.lxdesk.Side;
import io.lxdesk.TrackedOrder;
import io.lxdesk.audit.Journal;
import io.lxdesk.policy.Decision;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.policy.Prices;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A desk that is open for one command: its gate, its journal, its client and perhaps its sandbox. */
final class Desk implements AutoCloseable {
    private final Deque<Runnable> closers = new ArrayDeque<>();
    private final DeskFile file;
    private final @Nullable PolicyGate gate;
    private final SettingNames names;
    private final Console console;
    private @Nullable Journal journal;
    final Notices notices;
    final Reported reported = new Reported();
    final LxClient client;

    /** Nothing stays open if it throws. */
    Desk(DeskFile file, SettingNames names, Console console) {
        this.file = file;
        this.names = names;
        this.console = console;
        this.notices = new Notices(names);
        try {
            openJournal();
            this.gate = openGate();
            ClientBuilder builder = gate == null ? file.client() : file.client().gate(gate);
            List<WalletAdapter> wallets =
                    file.custody() == null ? List.of() : file.custody().open(journal, closers::push);
            if (wallets.size() == 1) {
                builder = builder.wallet(wallets.get(0), file.state().resolve("nonces"));
            } else if (!wallets.isEmpty()) {
                builder = builder.accounts(wallets);
            }
            if (file.sandbox() != null) {
                // Its orders end with it, so no later run may take them over from the journal.
                builder = file.sandbox().start(builder, wallets, closers::push).name("sandbox-" + UUID.randomUUID());
                notices.add(
                        file.access() == Access.PUBLIC
                                ? "Using an embedded sandbox, whose markets are simulated."
                                : "Using an embedded sandbox, whose orders end with this command.");
            }
            // Its warnings are not printed if this fails, since the exception says it once.
            if (file.access() == Access.CANCEL) {
                builder = builder.reconcileInBackground();
            }
            this.client = connect(builder.listener(notices).orderListener(notices::onOrder));
            closers.push(client::close);
            notices.connected();
            if (file.metrics() != null) {
                // One wallet reports for all the accounts, since they have one custody.
                file.metrics()
                        .serve(
                                Stream.concat(
                                        Stream.of(client, gate, journal),
                                        wallets.stream().limit(1)),
                                console,
                                closers::push);
            }
        } catch (RuntimeException e) {
            closers.forEach(Runnable::run);
            throw e;
        }
    }

    private void openJournal() {
        if (file.audit() == null) {
            return;
        }
        try {
            journal = file.audit().open();
            closers.push(journal::close);
        } catch (UncheckedIOException e) {
            if (file.access() != Access.CANCEL) {
                throw e;
            }
            goOnWithoutJournal(e);
        }
    }

    /** Without a gate the journal is left too, so that the next run settles whatever this one finishes. */
    private @Nullable PolicyGate openGate() {
        try {
            return file.gate() == null ? null : file.gate().open(journal, file.access() == Access.TRADE, closers::push);
        } catch (IllegalArgumentException | UncheckedIOException e) {
            if (file.access() != Access.CANCEL) {
                throw e;
            }
            goOnWithoutJournal(e);
            return null;
        }
    }

    /**
     * Subscribes to the books that the policy needs to value orders in these symbols, or a withdrawal of that asset.
     */
    void followPrices(Collection<String> symbols, @Nullable String asset) {
        if (gate != null && gate.policy().usesPrices()) {
            Prices prices = gate.prices();
            Set<String> wanted = new HashSet<>(asset == null ? List.of() : prices.converting(asset));
            symbols.forEach(symbol -> wanted.addAll(prices.neededFor(symbol)));
            PriceFeed.follow(client, gate, wanted);
        }
    }

    // An order that cannot be cancelled does more harm than a cancel that is not on record.
    private void goOnWithoutJournal(RuntimeException why) {
        journal = null;
        console.progress("warning: " + why.getMessage() + "; cancelling without the journal, so it is not recorded");
    }

    private LxClient connect(ClientBuilder builder) {
        try {
            return names.calling((journal == null ? builder : builder.audit(journal))::connect);
        } catch (LxException e) {
            if (e.code() == ErrorCode.AUDIT_FAILED && journal != null) {
                if (file.access() == Access.CANCEL) {
                    goOnWithoutJournal(e);
                    return connect(builder);
                }
                throw new IllegalArgumentException(
                        e.getMessage() + "; keep it as evidence and point 'audit' at a new directory."
                                + " Cancels still work",
                        e);
            }
            if (e.code() == ErrorCode.SIGNING_FAILED) {
                throw new IllegalArgumentException(e.getMessage(), e);
            }
            throw new LxException(
                    ErrorCode.CONNECTION_FAILED, "could not connect to " + names.reword(e.getMessage()), e);
        }
    }

    /** What the dialect lacks may be a setting away. */
    LxException reworded(LxException failure) {
        return failure.code() == ErrorCode.UNSUPPORTED
                ? new LxException(failure.code(), names.reword(failure.getMessage()))
                : failure;
    }

    /** Says, for each order, why it would be refused if they were all sent in turn. Refusals go on record. */
    List<Optional<LxException>> check(List<Order> given) {
        List<Order> orders = file.gate() == null
                ? given
                : given.stream().map(file.gate()::name).toList();
        followPrices(orders.stream().map(Order::symbol).collect(Collectors.toSet()), null);
        List<Decision> decisions = gate == null ? List.of() : gate.dryRun(orders, file.scheme());
        List<Optional<LxException>> refusals = new ArrayList<>();
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            Optional<LxException> refusal =
                    client.checkMarketRules(order).map(why -> refuse(order, ErrorCode.INVALID_REQUEST, "market", why));
            refusals.add(refusal.isPresent() || gate == null ? refusal : refusalBy(decisions.get(i)));
        }
        return refusals;
    }

    /** The journal's orders have been settled by now, and what the open ones have filled is added when they finish. */
    void setPosition(String symbol, BigDecimal quantity, String by) {
        if (client.capabilities().contains(Capability.MARKETS)
                && client.markets().stream().noneMatch(market -> market.symbol().equals(symbol))) {
            throw new IllegalArgumentException("--symbol: the venue has no market " + symbol);
        }
        BigDecimal settled = quantity;
        for (TrackedOrder open : client.openOrders()) {
            if (open.order().symbol().equals(symbol)) {
                if (open.state() != OrderState.OPEN) {
                    throw new LxException(
                            ErrorCode.RECONCILING,
                            "what " + open.ref() + " has traded is not known yet, so the position is not set");
                }
                settled = open.order().side() == Side.BUY
                        ? settled.subtract(open.filledQuantity())
                        : settled.add(open.filledQuantity());
            }
        }
        Objects.requireNonNull(gate).setPosition(symbol, settled, by);
    }

    private Optional<LxException> refusalBy(Decision decision) {
        return switch (decision.kind()) {
            case ALLOW -> Optional.empty();
            case APPROVE ->
                gate != null && !gate.policy().approvers().isEmpty()
                        ? Optional.empty()
                        : Optional.of(refuse(
                                decision.order(),
                                ErrorCode.POLICY_VIOLATION,
                                "tiers",
                                decision.reason() + ", and the policy lists no approvers"));
            case DENY ->
                Optional.of(refuse(decision.order(), ErrorCode.POLICY_VIOLATION, decision.rule(), decision.reason()));
        };
    }

    private LxException refuse(Order order, ErrorCode code, String rule, String reason) {
        if (journal != null) {
            journal.append(new AuditEvent()
                    .begin(AuditKind.DECISION)
                    .set(AuditField.OPERATION, "place")
                    .set(AuditField.STATUS, "deny")
                    .setOrder(order)
                    .set(AuditField.RULE, rule)
                    .set(AuditField.DETAIL, reason));
        }
        return new LxException(code, reason);
    }

    @Override
    public void close() {
        if (gate != null && gate.isHalted() && file.access() == Access.TRADE) {
            notices.add("Note: " + gate.tradingState() + ".");
        }
        if (journal != null) {
            reported.awaitRecords(client);
        }
        try {
            closers.forEach(Runnable::run);
        } finally {
            notices.print(console);
        }
    }
}

package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.audit.Journal;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.threshold.EmbeddedCluster;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.SignerNode;
import io.lxdesk.threshold.Signers;
import io.lxdesk.threshold.ThresholdWallet;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The demo's three signer nodes, each with its own policy and journal, and the 2-of-3 key that they make. */
final class DemoSigners implements DemoWallet {
    private static final int NODES = 3;
    private static final int PRESIGNATURES = 8;
    private static final Duration TIMEOUT = Duration.ofMinutes(1);

    private final ThresholdWallet wallet;
    private final Consumer<String> say;
    private final OrderScheme scheme;
    private final EmbeddedCluster cluster;
    private final Deque<Runnable> closers = new ArrayDeque<>();

    DemoSigners(Path home, OrderScheme scheme, Supplier<PolicyGate> gates, Consumer<String> say) {
        this.scheme = scheme;
        this.say = say;
        try {
            this.cluster = EmbeddedCluster.start(NODES, (id, nodes, store) -> {
                Journal journal = Journal.open(home.resolve("node-" + id).resolve("audit"));
                closers.push(journal::close);
                return SignerNode.builder(nodes, store, gates.get(), journal).scheme(scheme);
            });
            closers.push(cluster::close);
            say.accept(
                    "Signers  " + NODES + " nodes embedded in this process, for development only; making a 2-of-3 key");
            Signers trader = cluster.trader().timeout(TIMEOUT).build();
            closers.push(trader::close);
            try (Signers admin = cluster.admin().timeout(TIMEOUT).build()) {
                this.wallet = trader.wallet(
                        admin.generate(KeyScheme.ECDSA, 2, cluster.cluster().ids(), step -> {})
                                .id(),
                        "m",
                        PRESIGNATURES);
            }
        } catch (RuntimeException e) {
            closers.forEach(Runnable::run);
            throw e;
        }
    }

    @Override
    public WalletAdapter wallet() {
        return wallet;
    }

    @Override
    public void play(DemoTour tour, LxClient client) {
        tour.heading("A thief on the trading host skips its policy, and asks the nodes directly");
        say.accept("   refused: " + askDirectly(DemoTour.TOO_LARGE).getMessage());

        say.accept("   and with no approvals: " + askDirectly(DemoTour.LARGE).getMessage());

        tour.heading("A signer node stops, and the other two sign");
        cluster.stop(1);
        tour.place(client, Order.limit("ETH-USD", Side.BUY, "3001", "1"));
    }

    /** Goes round the client and its policy, and returns the nodes' refusal. */
    private LxException askDirectly(Order order) {
        Instant later = Instant.now().plus(TIMEOUT);
        try {
            wallet.sign(new SignRequest("demo-thief", new OrderMessage(scheme, order, 1, later.toEpochMilli()), later))
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof LxException refusal
                    && List.of(ErrorCode.POLICY_VIOLATION, ErrorCode.APPROVAL_REJECTED)
                            .contains(refusal.code())) {
                return refusal;
            }
            throw e;
        }
        throw new IllegalStateException("the nodes signed " + order + ", and should have refused it");
    }

    @Override
    public void close() {
        closers.forEach(Runnable::run);
    }
}

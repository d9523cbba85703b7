package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ClientBuilder;
import io.lxdesk.Reconnect;
import io.lxdesk.audit.Journal;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Seeded trading under faults, after which the venue, the tracker, the ledger and the journal must agree. */
class SimulationTest extends Desk {
    private static final int ORDERS = Integer.getInteger("simulation.orders", 5000);
    private static final int FAULTS = Integer.getInteger("simulation.faults", 40);
    private static final long SEED = Long.getLong("simulation.seed", 1);

    @Test
    @Timeout(value = 2, unit = TimeUnit.HOURS)
    void unsignedOrders() {
        simulate(ORDERS, FAULTS, false);
    }

    @Test
    void signedOrders() {
        simulate(800, 12, true);
    }

    private void simulate(int orders, int faults, boolean signed) {
        Books books = new Books();
        Sandbox.Builder builder = Sandbox.builder()
                .clock(clock)
                .endpoints(2)
                .maxConnectionsPerKey(8)
                .market(Trader.SYMBOL, "0.01", "0.001")
                .onOrderFinished(books::atVenue);
        Sandbox venue = own((signed ? builder.signer(WALLET.address().toString()) : builder).start());
        PolicyGate gate =
                own(policy("dailyLimit: 1000000000").state(dir.resolve("state")).build());
        ClientBuilder client = (signed ? signingTo(venue, WALLET) : to(venue))
                .endpoint(venue.urls().get(1))
                .ioThreads(2)
                .heartbeatInterval(Duration.ofSeconds(1))
                .reconnect(Reconnect.DEFAULT
                        .withMaxAttempts(Integer.MAX_VALUE)
                        .withDelays(Duration.ofMillis(50), Duration.ofMillis(500)))
                .gate(gate)
                // So that the restart reads a resume file, and the checks below cover what that leaves out.
                .audit(own(Journal.builder(dir.resolve("audit"))
                        .syncEvery(Duration.ofMillis(100))
                        .resumeEvery(200)
                        .open()))
                .orderListener(books::heard);
        Random random = new Random(SEED);
        Mischief mischief = new Mischief(venue, clock, new Random(random.nextLong()));
        Trader trader = own(new Trader(client, clock, books, mischief, new Random(random.nextLong())));

        int injected = 0;
        for (int sent = 0; sent < orders; sent++) {
            while (injected < (long) faults * (sent + 1) / orders) {
                mischief.inject();
                injected++;
            }
            if (sent == orders / 2) {
                await().until(() -> Files.exists(dir.resolve("audit/journal.resume")));
                trader.restart();
            }
            trader.trade();
        }
        mischief.healAll();

        // Long enough for two regular listings, and for every unknown order to be found or given up.
        Instant settled = clock.instant().plusSeconds(90);
        trader.passTimeUntil(() -> clock.instant().isAfter(settled) && trader.isQuiet());
        assertThat(trader.openOrders()).isEqualTo(live(venue));
        BigDecimal unexplained =
                gate.usedToday().subtract(books.traded()).subtract(Books.heldInJournal(dir.resolve("audit")));
        trader.passTimeUntil(trader::bookIsTheVenues);
        trader.cancelAll();
        trader.passTimeUntil(() -> trader.openOrders().isEmpty() && trader.isQuiet());
        trader.close();

        assertThat(live(venue)).isEmpty();
        assertThat(books.check(dir.resolve("audit"))).isEmpty();
        assertThat(unexplained).as("ledger, while orders were open").isZero();
        assertThat(gate.usedToday()).as("ledger").isEqualByComparingTo(books.traded());
        assertThat(books.orders()).isGreaterThanOrEqualTo(orders / 2);
        assertThat(books.unknown(true) + books.unknown(false))
                .as("the faults were felt")
                .isPositive();
        System.out.println("Seed " + SEED + ", " + injected + " faults: " + books);
    }

    private static Set<String> live(Sandbox venue) {
        return venue.orders().stream()
                .filter(order -> Set.of("open", "partially_filled").contains(order.status()))
                .map(order -> Trader.describe(order.clientOrderId(), order.price(), order.quantity(), order.filled()))
                .collect(Collectors.toSet());
    }
}

package io.lxdesk.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.spi.Verdict;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeasesTest extends Hosts {
    private static final String DAILY = "dailyLimit: 1000";

    private PostgresState.Host listed(String name) {
        try (PostgresState operator = database().build()) {
            return operator.hosts().stream()
                    .filter(host -> host.name().equals(name))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** It has used 300, holds a lease of 400, and is heard of no more. */
    private PolicyGate deadHost(String yaml) {
        PostgresState link = database().host("a").build();
        PolicyGate gate = host("a", yaml, link);
        trade(gate, worth(300));
        await().until(() ->
                listed("a").used().intValue() == 300 && listed("a").leased().intValue() == 400);
        link.close();
        gate.close();
        return gate;
    }

    private static int takeAll(PolicyGate gate, int atLeast) {
        await().until(() -> {
            while (admit(gate, worth(1)).isAllowed()) {
                assertThat(gate.usedToday().intValue()).isLessThanOrEqualTo(1000);
            }
            return gate.usedToday().intValue() >= atLeast;
        });
        return gate.usedToday().intValue();
    }

    @Test
    void aBusyHostGetsAllThatAnIdleOneLeavesAndNoMore() {
        PolicyGate idle = host("a", DAILY);
        trade(idle, worth(50));
        PolicyGate busy = host("b", DAILY);

        trade(busy, worth(950));

        assertThat(outcome(busy, worth(1)).reason())
                .isEqualTo("value 1 USD on top of 1000 USD used today is above dailyLimit 1000 USD");
        assertDenied(idle, worth(1), "dailyLimit");
        assertThat(problems).isEmpty();
    }

    @Test
    void aHostThatLosesTheDatabaseTradesWithinItsLeaseAndThenStops() throws IOException {
        PolicyGate gate = host("a", DAILY);
        PolicyGate quiet = host("b", DAILY);
        server.stop();
        await().until(() -> problems.size() >= 2);

        assertThat(takeAll(gate, 100)).isEqualTo(100);
        assertThat(admit(gate, worth(1)).reason())
                .startsWith("the order needs 1 USD of dailyLimit 1000 USD, and this host's lease has 0 USD left");
        assertThat(admit(quiet, worth(1)).isAllowed()).isTrue();
        now = NOON.plusSeconds(61);
        assertThat(admit(quiet, worth(1)).reason()).contains("has lost the desk's shared state");
        assertThat(admit(host("c", DAILY), worth(1)).reason()).contains("has not reached the desk's shared state");

        server.start();
        trade(gate, worth(200));
        trade(quiet, worth(1));
    }

    @Test
    void aDeadHostsLeaseIsHeldUntilItsUseIsKnown() {
        deadHost(DAILY);
        PolicyGate other = host("b", DAILY);

        assertThat(takeAll(other, 600)).isEqualTo(600);
        assertThat(admit(other, worth(1)).reason()).endsWith("other hosts hold 400 USD");

        host("a", DAILY).close();
        assertThat(takeAll(other, 700)).isEqualTo(700);
        assertThat(listed("a"))
                .extracting(PostgresState.Host::state, host -> host.leased().intValue())
                .containsExactly(PostgresState.Host.State.STOPPED, 300);
    }

    @Test
    void afterARebootTheLeasesCountInFullWhateverTheLedgerLost() throws Exception {
        String yaml = DAILY + "\nsymbols: {BTC-USD: {maxPosition: 10}}";
        host("a", yaml).close();
        Path asOnDisk = Files.createDirectory(dir.resolve("on-disk"));
        List<String> ledgers = List.of("standing.ledger", "2026-01-02.ledger");
        for (String name : ledgers) {
            Files.copy(dir.resolve("a").resolve(name), asOnDisk.resolve(name));
        }
        deadHost(yaml);
        Files.move(dir.resolve("a"), dir.resolve("lost"));
        Files.move(asOnDisk, dir.resolve("a"));
        server.run("update lxdesk.hosts set boot = 'an earlier one'");

        PolicyGate rebooted = host("a", yaml);

        assertThat(rebooted.usedToday()).isEqualTo("400");
        assertThat(rebooted.usage())
                .filteredOn(use -> use.rule().endsWith("long"))
                .singleElement()
                .matches(use -> use.used().intValue() >= 1);
        assertThat(problems).anyMatch(problem -> problem.contains("count as used in full"));
    }

    @Test
    void aRetiredHostsDailyLeaseStaysSpentAndItsNameIsFree() throws Exception {
        deadHost(DAILY);
        PostgresState operator = own(database().build());
        assertThatIllegalStateException()
                .isThrownBy(() -> operator.retire("a"))
                .withMessageContaining("may still be trading");
        assertThatIllegalStateException()
                .isThrownBy(() ->
                        builder("new", DAILY, own(database().host("a").build())).build())
                .withMessageContaining("another state directory");
        server.run("update lxdesk.hosts set seen = seen - interval '2 minutes'");
        assertThat(listed("a").state()).isEqualTo(PostgresState.Host.State.SILENT);

        operator.retire("a");

        PolicyGate replacement = host("new", DAILY, own(database().host("a").build()));
        assertThat(takeAll(replacement, 600)).isEqualTo(600);
        assertDenied(replacement, worth(1), "dailyLimit");
    }

    @Test
    void aHostThatIsNoLongerListedStops() throws Exception {
        PolicyGate gate = host("a", DAILY);

        server.run("delete from lxdesk.hosts where desk = '" + desk + "'");

        await().untilAsserted(() -> assertThat(admit(gate, worth(1)).reason()).contains("has been retired"));
    }

    @Test
    void theNextDayHasItsOwnLeases() {
        deadHost(DAILY);
        PolicyGate other = host("b", DAILY);

        now = NOON.plus(Duration.ofDays(1));

        trade(other, worth(1000));
    }

    @Test
    void positionsOpenOrdersAndTradersLimitsAreSharedToo() {
        String yaml =
                "maxOpenOrders: 2\nsymbols: {BTC-USD: {maxPosition: 10}}\ntraders: {ann: {dailyLimit: 100}, bo: {}}";
        PolicyGate first = host("a", yaml);
        PolicyGate second = host("b", yaml);
        BiFunction<Side, String, Order> order =
                (side, quantity) -> Order.limit("BTC-USD", side, "10", quantity).withTrader("bo");

        trade(first, order.apply(Side.BUY, "8").withTrader("ann"));
        assertDenied(second, order.apply(Side.BUY, "3"), "symbols.BTC-USD.maxPosition");
        assertDenied(second, order.apply(Side.SELL, "3").withTrader("ann"), "traders.ann.dailyLimit");
        trade(second, order.apply(Side.SELL, "18"));
        assertDenied(first, order.apply(Side.SELL, "1"), "symbols.BTC-USD.maxPosition");
        for (PolicyGate gate : List.of(first, second)) {
            await().until(() -> admit(gate, order.apply(Side.BUY, "1")).isAllowed());
        }
        assertDenied(first, order.apply(Side.BUY, "1"), "maxOpenOrders");
    }

    @Test
    void aRestartKeepsItsOpenOrdersPlaceUntilTheyAreCountedAgain() {
        String yaml = "maxOpenOrders: 1";
        PolicyGate first = host("a", yaml);
        Verdict held = await().until(() -> admit(first, worth(1)), Verdict::isAllowed);
        first.close();
        PolicyGate again =
                own(builder("a", yaml, own(database().host("a").build())).build());
        PolicyGate other = host("b", yaml);

        assertDenied(other, worth(1), "maxOpenOrders");
        again.restore(worth(1), held);
        again.restored();
        again.settle(worth(1), held, 0, 0);
        trade(other, worth(1));
    }

    @Test
    void hostsThatCouldNotBeAddedUpAreRefused() {
        host("a", DAILY);

        assertThatIllegalStateException()
                .isThrownBy(() -> host("b", "tradingDay: {zone: Asia/Tokyo}"))
                .withMessageContaining("host a has USD, days from 00:00 UTC");
        assertThatIllegalStateException()
                .isThrownBy(() -> host("a", DAILY))
                .withMessageContaining("another gate holds the leases");
        assertThat(admit(own(builder("a", DAILY, own(database().build())).build()), worth(1))
                        .reason())
                .contains("no host name");
    }

    @Test
    void aSchemaOfALaterReleaseIsLeftAlone() throws Exception {
        host("a", DAILY).close();
        assertThat(server.run("select max(version) from lxdesk.flyway_schema_history"))
                .isEqualTo("1");
        server.run("update lxdesk.flyway_schema_history set version = '2' where version = '1'");
        try {
            assertThatThrownBy(own(database().build())::hosts).hasMessageContaining("schema is at version 2");
        } finally {
            server.run("update lxdesk.flyway_schema_history set version = '1' where version = '2'");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "jdbc:postgresql://me:sesame@localhost/db",
                "jdbc:postgresql://localhost/db?password=sesame",
                "postgres://localhost/sesame"
            })
    void aUrlWithASecretIsNotQuoted(String url) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PostgresState.builder(url, "me", ""))
                .withMessageNotContaining("sesame");
    }
}

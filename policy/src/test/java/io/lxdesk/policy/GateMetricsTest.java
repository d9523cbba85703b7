package io.lxdesk.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Amounts;
import io.lxdesk.policy.internal.RefusalCounts;
import io.lxdesk.spi.Verdict;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class GateMetricsTest extends Fixture {
    private static final String LIMITS = """
            maxOrderValue: 500
            dailyLimit: 1000
            maxOpenOrders: 5
            symbols: {BTC-USD: {maxPosition: 7}}
            """;

    @Test
    void reportsTheUseOfEachLimitThatIsSetAndStartsEachDayAfresh() {
        PolicyGate gate = gate(LIMITS);
        Gates.assertPasses(gate, Gates.buy("1.5"));
        Gates.assertPasses(gate, Gates.sell("2"));

        assertThat(scrape(gate).lines().filter(line -> line.startsWith("lxdesk_policy_limit")))
                .containsExactlyInAnyOrder(
                        "lxdesk_policy_limit{rule=\"dailyLimit\"} 1000",
                        "lxdesk_policy_limit_used{rule=\"dailyLimit\"} 350",
                        "lxdesk_policy_limit{rule=\"maxOpenOrders\"} 5",
                        "lxdesk_policy_limit_used{rule=\"maxOpenOrders\"} 2",
                        "lxdesk_policy_limit{rule=\"symbols.BTC-USD.maxPosition\"} 7",
                        "lxdesk_policy_limit_used{rule=\"symbols.BTC-USD.maxPosition\"} 2");
        pass(Duration.ofDays(1).toMillis());
        assertThat(scrape(gate)).contains("_used{rule=\"dailyLimit\"} 0\n", "_used{rule=\"maxOpenOrders\"} 2\n");
    }

    @Test
    void seesWhatAnotherProcessHasUsed() {
        String yaml = "traders: {ann: {dailyLimit: 400}}\nsymbols: {BTC-USD: {maxPosition: 7}}";
        PolicyGate idle = stored(yaml);
        PolicyGate busy = stored(yaml);
        Gates.assertPasses(busy, Gates.buy("1").withTrader("ann"));
        busy.setPosition("BTC-USD", new BigDecimal("-3"), "ann");

        assertThat(scrape(idle))
                .contains(
                        "_used{rule=\"traders.ann.dailyLimit\"} 100\n",
                        "_used{rule=\"symbols.BTC-USD.maxPosition\"} 3\n");
    }

    @Test
    void countsEachRefusalOnceByItsRuleAndNoDryRun() {
        PolicyGate gate = gate(LIMITS);
        Verdict tooLarge = new Verdict();
        gate.judge(Gates.worth("501"), null, tooLarge);
        gate.reserve(Gates.worth("501"), tooLarge);
        gate.dryRun(List.of(Gates.worth("501")), null);
        Gates.admitUntilDenied(gate, "400");
        Verdict held = Gates.assertPasses(gate, Gates.worth("1"));
        gate.raise(Gates.worth("1"), held, held.valueUnits(), 9 * Amounts.ONE);
        gate.halt("ann", "canary");
        Gates.admit(gate, "1");

        assertThat(scrape(gate).lines().filter(line -> line.matches("lxdesk_policy_(refusals|trading).* [^0]")))
                .containsExactlyInAnyOrder(
                        "lxdesk_policy_refusals_total{rule=\"maxOrderValue\"} 1",
                        "lxdesk_policy_refusals_total{rule=\"dailyLimit\"} 1",
                        "lxdesk_policy_refusals_total{rule=\"symbols.BTC-USD.maxPosition\"} 1",
                        "lxdesk_policy_refusals_total{rule=\"halt\"} 1",
                        "lxdesk_policy_trading_state{state=\"halted\"} 1");
    }

    @Test
    void rulesBeyondTheCapAreCountedTogetherAndCountingAllocatesNothing() {
        RefusalCounts counts = new RefusalCounts();
        Verdict verdict = new Verdict();
        for (int i = 0; i < 600; i++) {
            verdict.deny("rule" + i, "");
            counts.countIfDenied(verdict);
        }
        assertThat(scrape(counts::report)).contains("{rule=\"other\"} 101\n").doesNotContain("rule499");

        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        verdict.deny("rule1", "");
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 10_000; i++) {
            counts.countIfDenied(verdict);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(10_000);
        assertThat(scrape(counts::report)).contains("{rule=\"rule1\"} 10001\n");
    }
}

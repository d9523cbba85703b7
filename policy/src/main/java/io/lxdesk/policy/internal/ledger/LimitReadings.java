package io.lxdesk.policy.internal.ledger;

import io.lxdesk.Amounts;
import io.lxdesk.policy.internal.Limits;
import io.lxdesk.policy.internal.Rules;
import io.lxdesk.spi.MeterSink;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the use of each limit that is set. Any thread may call it. Unlike {@link Usage#report} it changes nothing,
 * opens no file and takes no lock, so a figure may be a moment old.
 */
public final class LimitReadings {
    private final Gauges gauges;
    private final int day;
    private final MeterSink sink;

    private LimitReadings(Gauges gauges, int day, MeterSink sink) {
        this.gauges = gauges;
        this.day = day;
        this.sink = sink;
    }

    public static void report(Usage usage, Rules rules, long nowMs, MeterSink sink) {
        Gauges gauges = usage.gauges;
        LimitReadings readings = new LimitReadings(gauges, rules.days().at(nowMs), sink);
        readings.owner(rules.desk(), gauges.desk);
        Objects.requireNonNullElse(rules.traders(), Map.<String, Limits>of())
                .forEach((name, limits) -> readings.owner(limits, gauges.traders.get(name)));
        Objects.requireNonNullElse(rules.strategies(), Map.<String, Limits>of())
                .forEach((name, limits) -> readings.owner(limits, gauges.strategies.get(name)));
        rules.symbols().forEach((symbol, limits) -> readings.position(symbol, limits.maxPosition()));
    }

    private void owner(Limits limits, Gauges.@Nullable Owner owner) {
        if (limits.dailyLimit() != Limits.UNLIMITED) {
            long stored = gauges.ledger.peek(day, Gauge.Kind.DAILY.counter(limits.prefix()));
            Gauge daily = owner == null || gauges.day != day ? null : owner.daily;
            give(limits.prefix() + "dailyLimit", used(stored, daily), limits.dailyLimit(), Amounts.ONE);
        }
        if (limits.maxOpenOrders() != Limits.UNLIMITED) {
            long open = used(0, owner == null ? null : owner.open);
            give(limits.prefix() + "maxOpenOrders", open, limits.maxOpenOrders(), 1);
        }
    }

    /** The side that is nearer to the limit. */
    private void position(String symbol, long limit) {
        if (limit != Limits.UNLIMITED) {
            Counters standing = gauges.ledger.standing;
            Gauges.Market market = gauges.markets.get(symbol);
            long longs = used(standing.peek(Gauge.Kind.LONG.counter(symbol)), market == null ? null : market.longs());
            long shorts =
                    used(standing.peek(Gauge.Kind.SHORT.counter(symbol)), market == null ? null : market.shorts());
            give("symbols." + symbol + ".maxPosition", Math.max(longs, shorts), limit, Amounts.ONE);
        }
    }

    /** What is stored may be an earlier run's or another process's, and then there is no gauge yet. */
    private static long used(long stored, @Nullable Gauge gauge) {
        return gauge == null ? stored : Gauge.sum(stored, Gauge.sum(gauge.open, gauge.othersUsed));
    }

    private void give(String rule, long used, long limit, long unit) {
        sink.gauge(
                "lxdesk_policy_limit_used",
                "How much of the limit the whole desk uses.",
                used / (double) unit,
                "rule",
                rule);
        sink.gauge("lxdesk_policy_limit", "The limit that the policy sets.", limit / (double) unit, "rule", rule);
    }
}

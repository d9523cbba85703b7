package io.lxdesk.policy.internal;

import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Verdict;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** Denials by rule. Any thread may call it. It takes no lock and allocates nothing once it has seen the rule. */
public final class RefusalCounts {
    /** Only a policy's own names make rules, but reloads can bring new ones without end. */
    private static final int MAX_RULES = 512;

    private final Map<String, AtomicLong> counts = new ConcurrentHashMap<>();
    private final AtomicLong others = new AtomicLong();

    public RefusalCounts() {
        // Prometheus cannot see a rise in a series that was not there before it.
        Stream.of(
                        "allowedDestinations",
                        "allowedSymbols",
                        "dailyLimit",
                        "duplicateWindow",
                        "gate",
                        "halt",
                        "lease",
                        "maxOpenOrders",
                        "maxOrderValue",
                        "maxRate",
                        "reduceOnly",
                        "tiers",
                        "valuation")
                .forEach(rule -> counts.put(rule, new AtomicLong()));
    }

    public void countIfDenied(Verdict verdict) {
        if (!verdict.isAllowed()) {
            AtomicLong count = counts.get(verdict.rule());
            if (count == null) {
                count = counts.size() < MAX_RULES
                        ? counts.computeIfAbsent(verdict.rule(), rule -> new AtomicLong())
                        : others;
            }
            count.incrementAndGet();
        }
    }

    public void report(MeterSink sink) {
        String help = "Orders, amendments and withdrawals that the policy denied.";
        counts.forEach((rule, count) -> sink.counter("lxdesk_policy_refusals_total", help, count.get(), "rule", rule));
        sink.counter("lxdesk_policy_refusals_total", help, others.get(), "rule", "other");
    }
}

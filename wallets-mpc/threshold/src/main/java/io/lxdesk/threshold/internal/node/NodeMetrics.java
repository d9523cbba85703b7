package io.lxdesk.threshold.internal.node;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;

/** A node's counters, and their Prometheus text. Any thread may call it. */
final class NodeMetrics {
    private static final long[] BUCKETS_US = {250, 1_000, 2_500, 10_000, 25_000, 100_000, 250_000, 1_000_000, 5_000_000
    };

    final LongAdder bytesSent = new LongAdder();
    final LongAdder bytesReceived = new LongAdder();
    final LongAdder refusedLogins = new LongAdder();
    private final Map<String, LongAdder> events = new ConcurrentSkipListMap<>();
    private final long[] signings = new long[BUCKETS_US.length + 1];
    private long signingNs;

    /** Both labels are the node's own words, never a client's. */
    void count(String operation, String status) {
        events.computeIfAbsent("{operation=\"" + operation + "\",status=\"" + status + "\"}", labels -> new LongAdder())
                .increment();
    }

    synchronized void signed(long latencyNs) {
        int found = Arrays.binarySearch(BUCKETS_US, (latencyNs + 999) / 1000);
        signings[found < 0 ? -found - 1 : found]++;
        signingNs += latencyNs;
    }

    /** Appends one series without labels. */
    static void series(StringBuilder out, String name, String help, long value) {
        family(out, name, name.endsWith("_total") ? "counter" : "gauge", help, Map.of("", value));
    }

    private static void family(StringBuilder out, String name, String type, String help, Map<String, ?> samples) {
        String full = "lxdesk_signer_" + name;
        out.append("# HELP " + full + " " + help + "\n# TYPE " + full + " " + type + "\n");
        samples.forEach((suffix, value) -> out.append(full + suffix + " " + value + "\n"));
    }

    synchronized void appendTo(StringBuilder out) {
        family(out, "events_total", "counter", "Journal records, by operation and status.", events);
        series(out, "sent_bytes_total", "Protocol bytes sent to other nodes.", bytesSent.sum());
        series(out, "received_bytes_total", "Protocol bytes received from other nodes.", bytesReceived.sum());
        series(out, "refused_logins_total", "Callers whose credential is not listed.", refusedLogins.sum());
        Map<String, Object> samples = new LinkedHashMap<>();
        long count = 0;
        for (int i = 0; i < signings.length; i++) {
            count += signings[i];
            samples.put(
                    "_bucket{le=\""
                            + (i < BUCKETS_US.length
                                    ? BigDecimal.valueOf(BUCKETS_US[i], 6)
                                            .stripTrailingZeros()
                                            .toPlainString()
                                    : "+Inf")
                            + "\"}",
                    count);
        }
        samples.put("_sum", BigDecimal.valueOf(signingNs, 9).toPlainString());
        samples.put("_count", count);
        family(
                out,
                "signing_seconds",
                "histogram",
                "From a request to sign until this node's share is ready.",
                samples);
    }
}

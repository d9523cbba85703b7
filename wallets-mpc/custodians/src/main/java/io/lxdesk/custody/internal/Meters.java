package io.lxdesk.custody.internal;

import io.lxdesk.Metrics;
import io.lxdesk.custody.CustodyRequest;
import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.MeterSink;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;

/** A custodian's counts and latencies. Any thread may call it, and reporting takes no lock. */
final class Meters {
    private final LatencyBuckets calls = new LatencyBuckets();
    private final LatencyBuckets signings = new LatencyBuckets();
    /** The same, finely enough for percentiles. Guarded by this. */
    private final Histogram exactSignings = new Histogram(3);

    private final Map<String, LongAdder> results = zeros("ok", "custody_unavailable");
    private final Map<String, LongAdder> endings = zeros("signed", "abandoned");
    private final Map<String, LongAdder> webhooks = zeros("true", "false");

    /** Prometheus cannot see a rise in a series that was not there before it. */
    private static Map<String, LongAdder> zeros(String... labels) {
        Map<String, LongAdder> counts = new ConcurrentHashMap<>();
        Stream.of(labels).forEach(label -> counts.put(label, new LongAdder()));
        return counts;
    }

    private static void count(Map<String, LongAdder> counts, String label) {
        counts.computeIfAbsent(label, unused -> new LongAdder()).increment();
    }

    void called(String result, long latencyNs) {
        count(results, result);
        calls.record(latencyNs);
    }

    synchronized void ended(CustodyRequest.State state, long latencyNs) {
        count(endings, Recorder.label(state));
        if (state == CustodyRequest.State.SIGNED) {
            signings.record(latencyNs);
            exactSignings.recordValue(Math.max(0, latencyNs));
        }
    }

    void webhook(boolean verified) {
        count(webhooks, Boolean.toString(verified));
    }

    synchronized Metrics.Latency signing() {
        return new Metrics.Latency(
                exactSignings.getTotalCount(),
                exactSignings.getValueAtPercentile(50),
                exactSignings.getValueAtPercentile(99),
                exactSignings.getValueAtPercentile(99.9),
                exactSignings.getMaxValue());
    }

    void report(String provider, MeterSink sink) {
        results.forEach((result, count) -> sink.counter(
                "lxdesk_custodian_calls_total",
                "HTTP attempts, by how they ended.",
                count.sum(),
                "provider",
                provider,
                "result",
                result));
        endings.forEach((state, count) -> sink.counter(
                "lxdesk_custodian_requests_total",
                "Signing requests, by how they ended.",
                count.sum(),
                "provider",
                provider,
                "state",
                state));
        webhooks.forEach((verified, count) -> sink.counter(
                "lxdesk_custodian_webhooks_total",
                "Webhooks received.",
                count.sum(),
                "provider",
                provider,
                "verified",
                verified));
        sink.histogram("lxdesk_custodian_call_seconds", "One HTTP attempt.", calls, "provider", provider);
        sink.histogram(
                "lxdesk_custodian_signing_seconds",
                "From a signing request to its checked signatures.",
                signings,
                "provider",
                provider);
    }
}

package io.lxdesk.internal;

import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.MeterSink;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** One kind of custody's signing, by operation. Any thread may use it, and it takes no lock to record. */
final class SigningMeter {
    private final String provider;
    private final LatencyMeter overall;
    private final Map<Operation, Series> operations = new ConcurrentHashMap<>();

    private record Series(LatencyBuckets latencies, LongAdder failures) {}

    SigningMeter(String provider, LatencyMeter overall) {
        this.provider = provider;
        this.overall = overall;
        // Prometheus cannot see a rise in a series that was not there before it.
        of(Operation.PLACE);
        of(Operation.PRESIGN);
    }

    private Series of(Operation operation) {
        return operations.computeIfAbsent(operation, unused -> new Series(new LatencyBuckets(), new LongAdder()));
    }

    void answered(Operation operation, long latencyNs) {
        overall.record(latencyNs);
        of(operation).latencies().record(latencyNs);
    }

    void failed(Operation operation) {
        of(operation).failures().increment();
    }

    void report(MeterSink sink) {
        operations.forEach((operation, series) -> {
            String[] labels = {"provider", provider, "operation", operation.label};
            sink.histogram(
                    "lxdesk_signing_seconds",
                    "From asking the wallet to its answer, for each batch.",
                    series.latencies(),
                    labels);
            sink.counter(
                    "lxdesk_signing_failures_total",
                    "Messages that got no good signature in time.",
                    series.failures().sum(),
                    labels);
        });
    }
}

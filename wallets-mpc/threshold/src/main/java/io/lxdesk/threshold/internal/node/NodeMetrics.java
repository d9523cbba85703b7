package io.lxdesk.threshold.internal.node;

import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.MeterSink;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/** A node's counters. Any thread may call it, and it takes no lock. */
final class NodeMetrics {
    final LongAdder bytesSent = new LongAdder();
    final LongAdder bytesReceived = new LongAdder();
    final LongAdder refusedLogins = new LongAdder();
    private final Map<Event, LongAdder> events = new ConcurrentHashMap<>();
    private final LatencyBuckets signings = new LatencyBuckets();

    private record Event(String operation, String status) {}

    /** Both labels are the node's own words, never a client's. */
    void count(String operation, String status) {
        events.computeIfAbsent(new Event(operation, status), unused -> new LongAdder())
                .increment();
    }

    void signed(long latencyNs) {
        signings.record(latencyNs);
    }

    void report(MeterSink sink) {
        events.forEach((event, count) -> sink.counter(
                "lxdesk_signer_events_total",
                "Journal records, by operation and status.",
                count.sum(),
                "operation",
                event.operation(),
                "status",
                event.status()));
        sink.counter("lxdesk_signer_sent_bytes_total", "Protocol bytes sent to other nodes.", bytesSent.sum());
        sink.counter("lxdesk_signer_received_bytes_total", "Protocol bytes from other nodes.", bytesReceived.sum());
        sink.counter("lxdesk_signer_refused_logins_total", "Callers that are not listed.", refusedLogins.sum());
        sink.histogram("lxdesk_signer_signing_seconds", "From a request until this node's share is ready.", signings);
    }
}

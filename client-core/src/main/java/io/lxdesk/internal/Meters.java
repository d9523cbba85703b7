package io.lxdesk.internal;

import io.lxdesk.Metrics;
import io.lxdesk.Outcome;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.MeterSink;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The live counters. Any thread may update them, without locks or allocation. They never fall. */
final class Meters {
    /** What a reset has taken off each counter, for snapshots alone. Guarded by this. */
    private final IdentityHashMap<LongAdder, Long> resetAt = new IdentityHashMap<>();

    final LongAdder messagesSent = resettable();
    final LongAdder messagesReceived = resettable();
    final LongAdder bytesSent = resettable();
    final LongAdder bytesReceived = resettable();
    final LongAdder reconnections = resettable();
    final LongAdder timeouts = resettable();
    final LongAdder lateReplies = resettable();
    final LongAdder errors = resettable();
    final LongAdder fills = resettable();
    final LongAdder rateLimited = resettable();
    final LongAdder sequenceGaps = resettable();
    final LongAdder badBooks = resettable();
    final LongAdder marketRefusals = new LongAdder();
    final LongAdder capabilityRefusals = new LongAdder();
    final LatencyMeter roundTrip = new LatencyMeter();
    private final LatencyMeter signing = new LatencyMeter();
    private final Map<String, SigningMeter> providers = new ConcurrentHashMap<>();
    private final LongAdder[] orders =
            Stream.generate(this::resettable).limit(Outcome.values().length).toArray(LongAdder[]::new);
    private final LongAdder[] requests =
            Stream.generate(LongAdder::new).limit(Operation.values().length).toArray(LongAdder[]::new);

    private LongAdder resettable() {
        LongAdder counter = new LongAdder();
        resetAt.put(counter, 0L);
        return counter;
    }

    void orderEnded(Outcome outcome) {
        orders[outcome.ordinal()].increment();
    }

    void requestSent(Operation operation) {
        requests[operation.ordinal()].increment();
    }

    SigningMeter signingBy(WalletAdapter wallet) {
        return providers.computeIfAbsent(wallet.custody(), provider -> new SigningMeter(provider, signing));
    }

    synchronized void reset() {
        resetAt.replaceAll((counter, before) -> counter.sum());
        roundTrip.reset();
        signing.reset();
    }

    private long sinceReset(LongAdder counter) {
        return counter.sum() - resetAt.getOrDefault(counter, 0L);
    }

    synchronized Metrics snapshot(int openOrders, int unknownOrders) {
        return new MetricsSnapshot(
                sinceReset(messagesSent),
                sinceReset(messagesReceived),
                sinceReset(bytesSent),
                sinceReset(bytesReceived),
                sinceReset(reconnections),
                sinceReset(timeouts),
                sinceReset(lateReplies),
                sinceReset(errors),
                sinceReset(fills),
                sinceReset(rateLimited),
                sinceReset(sequenceGaps),
                sinceReset(badBooks),
                openOrders,
                unknownOrders,
                Arrays.stream(orders).map(this::sinceReset).toList(),
                roundTrip.snapshot(),
                signing.snapshot());
    }

    void report(MeterSink sink) {
        sink.counter("lxdesk_messages_sent_total", "Messages written to the venue.", messagesSent.sum());
        sink.counter("lxdesk_messages_received_total", "Messages read from the venue.", messagesReceived.sum());
        sink.counter("lxdesk_sent_bytes_total", "Bytes written, with framing, before TLS.", bytesSent.sum());
        sink.counter("lxdesk_received_bytes_total", "Bytes read, with framing, after TLS.", bytesReceived.sum());
        sink.counter("lxdesk_reconnections_total", "Connections that became ready again.", reconnections.sum());
        sink.counter("lxdesk_timeouts_total", "Requests that ran out of time.", timeouts.sum());
        sink.counter("lxdesk_late_replies_total", "Replies that no request was waiting for.", lateReplies.sum());
        sink.counter("lxdesk_errors_total", "Errors that no caller heard of.", errors.sum());
        sink.counter("lxdesk_fills_total", "Fills reported.", fills.sum());
        sink.counter("lxdesk_rate_limited_total", "Requests over our rate budget or the venue's.", rateLimited.sum());
        sink.counter("lxdesk_sequence_gaps_total", "Skips in the sequence of a book or of trades.", sequenceGaps.sum());
        sink.counter("lxdesk_bad_books_total", "Books that failed their checksum or held a bad level.", badBooks.sum());
        String refused = "Orders that the venue would not take, refused before the policy saw them.";
        sink.counter("lxdesk_client_refusals_total", refused, marketRefusals.sum(), "rule", "market");
        sink.counter("lxdesk_client_refusals_total", refused, capabilityRefusals.sum(), "rule", "capability");
        for (Outcome outcome : Outcome.values()) {
            long ended = orders[outcome.ordinal()].sum();
            sink.counter("lxdesk_orders_total", "Orders by how they ended.", ended, "outcome", Labels.of(outcome));
        }
        for (Operation operation : EnumSet.complementOf(EnumSet.of(Operation.PRESIGN))) {
            long sent = requests[operation.ordinal()].sum();
            sink.counter("lxdesk_requests_total", "Requests written.", sent, "operation", operation.label);
        }
        sink.histogram(
                "lxdesk_round_trip_seconds", "From the hand-over of a request to its reply.", roundTrip.lifetime());
        providers.values().forEach(provider -> provider.report(sink));
    }
}

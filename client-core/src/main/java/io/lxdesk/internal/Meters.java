package io.lxdesk.internal;

import io.lxdesk.Metrics;
import io.lxdesk.Outcome;
import io.lxdesk.PoolStatus;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** The live counters. Any thread may update them, without locks or allocation. */
final class Meters {
    final LongAdder messagesSent = new LongAdder();
    final LongAdder messagesReceived = new LongAdder();
    final LongAdder bytesSent = new LongAdder();
    final LongAdder bytesReceived = new LongAdder();
    final LongAdder reconnections = new LongAdder();
    final LongAdder timeouts = new LongAdder();
    final LongAdder lateReplies = new LongAdder();
    final LongAdder errors = new LongAdder();
    final LongAdder fills = new LongAdder();
    final LongAdder rateLimited = new LongAdder();
    final LongAdder sequenceGaps = new LongAdder();
    final LongAdder badBooks = new LongAdder();
    final LatencyMeter roundTrip = new LatencyMeter();
    final LatencyMeter signing = new LatencyMeter();
    private final LongAdder[] orders =
            Stream.generate(LongAdder::new).limit(Outcome.values().length).toArray(LongAdder[]::new);

    void orderEnded(Outcome outcome) {
        orders[outcome.ordinal()].increment();
    }

    void reset() {
        Stream.of(
                        messagesSent,
                        messagesReceived,
                        bytesSent,
                        bytesReceived,
                        reconnections,
                        timeouts,
                        lateReplies,
                        errors,
                        fills,
                        rateLimited,
                        sequenceGaps,
                        badBooks)
                .forEach(LongAdder::reset);
        Arrays.stream(orders).forEach(LongAdder::reset);
        roundTrip.reset();
        signing.reset();
    }

    Metrics snapshot(PoolStatus pool, Tracker tracker) {
        return new MetricsSnapshot(
                messagesSent.sum(),
                messagesReceived.sum(),
                bytesSent.sum(),
                bytesReceived.sum(),
                reconnections.sum(),
                timeouts.sum(),
                lateReplies.sum(),
                errors.sum(),
                fills.sum(),
                rateLimited.sum(),
                sequenceGaps.sum(),
                badBooks.sum(),
                tracker.openCount(),
                tracker.unknownCount(),
                Arrays.stream(orders).map(LongAdder::sum).toList(),
                roundTrip.snapshot(),
                signing.snapshot(),
                pool);
    }
}

package io.lxdesk.internal;

import io.lxdesk.Metrics;
import io.lxdesk.Outcome;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The meters at one moment. */
record MetricsSnapshot(
        long messagesSent,
        long messagesReceived,
        long bytesSent,
        long bytesReceived,
        long reconnections,
        long timeouts,
        long lateReplies,
        long errors,
        long fills,
        long rateLimited,
        long sequenceGaps,
        long badBooks,
        int openOrders,
        int unknownOrders,
        List<Long> ordersByOutcome,
        Histogram roundTrips,
        Histogram signings)
        implements Metrics {

    @Override
    public long orders(Outcome outcome) {
        return ordersByOutcome.get(outcome.ordinal());
    }

    @Override
    public Latency roundTrip() {
        return summarise(roundTrips);
    }

    @Override
    public Latency signing() {
        return summarise(signings);
    }

    private static Latency summarise(Histogram values) {
        return new Latency(
                values.getTotalCount(),
                values.getValueAtPercentile(50),
                values.getValueAtPercentile(99),
                values.getValueAtPercentile(99.9),
                values.getMaxValue());
    }
}

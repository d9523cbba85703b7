package io.lxdesk.internal;

import io.lxdesk.Metrics;
import io.lxdesk.Outcome;
import io.lxdesk.PoolStatus;
import java.math.BigDecimal;
import java.util.List;
import org.HdrHistogram.Histogram;

/** The meters at one moment, and their Prometheus text. */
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
        Histogram signings,
        PoolStatus pool)
        implements Metrics {

    private static final long[] BUCKETS_US = {
        10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000, 25_000, 100_000, 250_000, 1_000_000, 10_000_000
    };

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

    @Override
    public String toPrometheus() {
        StringBuilder out = new StringBuilder();
        counter(out, "messages_sent", "Messages written to the venue.", messagesSent);
        counter(out, "messages_received", "Messages read from the venue.", messagesReceived);
        counter(out, "sent_bytes", "Bytes written, with framing, before TLS.", bytesSent);
        counter(out, "received_bytes", "Bytes read, with framing, after TLS.", bytesReceived);
        counter(out, "reconnections", "Connections that became ready again after a loss.", reconnections);
        counter(out, "timeouts", "Requests that ran out of time.", timeouts);
        counter(out, "late_replies", "Replies that no request was waiting for.", lateReplies);
        counter(out, "errors", "Errors that no caller heard of.", errors);
        counter(out, "fills", "Fills reported.", fills);
        counter(out, "rate_limited", "Requests over the client's rate budget or the venue's.", rateLimited);
        counter(out, "sequence_gaps", "Skips in the sequence of a book or of trades.", sequenceGaps);
        counter(out, "bad_books", "Books that failed their checksum or held a bad level.", badBooks);
        header(out, "orders_total", "counter", "Orders by how they ended.");
        for (Outcome outcome : Outcome.values()) {
            sample(out, "orders_total{outcome=\"" + Labels.of(outcome) + "\"}", orders(outcome));
        }
        gauge(out, "orders_open", "Orders that are not finished.", openOrders);
        gauge(out, "orders_unknown", "Orders that may or may not be live.", unknownOrders);
        gauge(out, "connections_ready", "Connections that take requests.", pool.active());
        gauge(out, "requests_pending", "Requests taken and not yet ended.", pool.pendingRequests());
        histogram(out, "round_trip_seconds", "From the hand-over of a request to its reply.", roundTrips);
        histogram(out, "signing_seconds", "From asking the wallet to its answer, for each batch.", signings);
        return out.toString();
    }

    private static Latency summarise(Histogram values) {
        return new Latency(
                values.getTotalCount(),
                values.getValueAtPercentile(50),
                values.getValueAtPercentile(99),
                values.getValueAtPercentile(99.9),
                values.getMaxValue());
    }

    private static void counter(StringBuilder out, String name, String help, long value) {
        header(out, name + "_total", "counter", help);
        sample(out, name + "_total", value);
    }

    private static void gauge(StringBuilder out, String name, String help, long value) {
        header(out, name, "gauge", help);
        sample(out, name, value);
    }

    private static void histogram(StringBuilder out, String name, String help, Histogram values) {
        header(out, name, "histogram", help);
        for (long boundUs : BUCKETS_US) {
            long boundNs = boundUs * 1000;
            sample(out, name + "_bucket{le=\"" + seconds(boundNs) + "\"}", values.getCountBetweenValues(0, boundNs));
        }
        sample(out, name + "_bucket{le=\"+Inf\"}", values.getTotalCount());
        sample(out, name + "_sum", seconds(Math.round(values.getMean() * values.getTotalCount())));
        sample(out, name + "_count", values.getTotalCount());
    }

    private static String seconds(long ns) {
        return BigDecimal.valueOf(ns, 9).stripTrailingZeros().toPlainString();
    }

    private static void header(StringBuilder out, String name, String type, String help) {
        out.append("# HELP lxdesk_" + name + " " + help + "\n# TYPE lxdesk_" + name + " " + type + "\n");
    }

    private static void sample(StringBuilder out, String series, Object value) {
        out.append("lxdesk_" + series + " " + value + "\n");
    }
}

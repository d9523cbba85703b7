package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.node.ArrayNode;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A quarter of an hour of one histogram's percentiles, each over the scrapes just before it. Thread-safe. */
final class LatencyHistory {
    private static final int MAX_POINTS = 450;
    private static final int WINDOW_SCRAPES = 5;

    private final String histogram;
    private final Deque<Buckets> window = new ArrayDeque<>();
    private final Deque<Point> points = new ArrayDeque<>();

    private record Point(
            Instant time,
            @Nullable BigDecimal median,
            @Nullable BigDecimal p99) {}

    LatencyHistory(String histogram) {
        this.histogram = histogram;
    }

    /** No samples, as after a failed scrape, leave a gap. */
    synchronized void add(Instant time, List<Sample> samples) {
        Buckets now = Buckets.of(samples, histogram);
        Buckets recent = window.isEmpty() ? null : now.since(window.getFirst());
        points.add(
                recent == null
                        ? new Point(time, null, null)
                        : new Point(time, recent.percentile(50), recent.percentile(99)));
        if (samples.isEmpty()) {
            window.clear();
        } else {
            window.add(now);
        }
        if (window.size() > WINDOW_SCRAPES) {
            window.removeFirst();
        }
        if (points.size() > MAX_POINTS) {
            points.removeFirst();
        }
    }

    /** Three columns: Unix seconds, the median and the 99th percentile. */
    synchronized ArrayNode toJson() {
        ArrayNode columns = Call.object().arrayNode();
        ArrayNode times = columns.addArray();
        ArrayNode medians = columns.addArray();
        ArrayNode tails = columns.addArray();
        for (Point point : points) {
            times.add(point.time().getEpochSecond());
            medians.add(point.median());
            tails.add(point.p99());
        }
        return columns;
    }
}

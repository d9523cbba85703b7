package io.lxdesk.internal;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;

/** A latency histogram that any thread may record in, and whose readers never stall the writers. */
final class LatencyMeter {
    private static final long LONGEST_NS = TimeUnit.HOURS.toNanos(1);
    private static final int DIGITS = 3;

    private final Recorder recorder = new Recorder(LONGEST_NS, DIGITS);
    private final Histogram total = new Histogram(LONGEST_NS, DIGITS);
    private @Nullable Histogram interval;

    void record(long latencyNs) {
        recorder.recordValue(Math.max(0, Math.min(latencyNs, LONGEST_NS)));
    }

    /** Everything recorded so far. */
    synchronized Histogram snapshot() {
        interval = recorder.getIntervalHistogram(interval);
        total.add(interval);
        return total.copy();
    }

    synchronized void reset() {
        interval = recorder.getIntervalHistogram(interval);
        total.reset();
    }
}

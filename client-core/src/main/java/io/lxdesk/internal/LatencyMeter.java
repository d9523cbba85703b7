package io.lxdesk.internal;

import io.lxdesk.spi.LatencyBuckets;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.HistogramIterationValue;
import org.HdrHistogram.Recorder;
import org.jspecify.annotations.Nullable;

/** A latency histogram that any thread may record in, and whose readers never stall the writers. */
final class LatencyMeter {
    private static final long LONGEST_NS = TimeUnit.HOURS.toNanos(1);
    private static final int DIGITS = 3;

    private final Recorder recorder = new Recorder(LONGEST_NS, DIGITS);
    private final Histogram total = new Histogram(LONGEST_NS, DIGITS);
    private final LatencyBuckets lifetime = new LatencyBuckets();
    private @Nullable Histogram interval;

    void record(long latencyNs) {
        recorder.recordValue(Math.max(0, Math.min(latencyNs, LONGEST_NS)));
    }

    /** Everything recorded since the last reset. */
    synchronized Histogram snapshot() {
        drain();
        return total.copy();
    }

    /** Everything ever recorded. It is sorted into buckets here, so that recording costs no more for it. */
    synchronized LatencyBuckets lifetime() {
        drain();
        return lifetime;
    }

    synchronized void reset() {
        drain();
        total.reset();
    }

    private void drain() {
        Histogram fresh = recorder.getIntervalHistogram(interval);
        interval = fresh;
        total.add(fresh);
        for (HistogramIterationValue step : fresh.recordedValues()) {
            lifetime.record(fresh.lowestEquivalentValue(step.getValueIteratedTo()), step.getCountAtValueIteratedTo());
        }
    }
}

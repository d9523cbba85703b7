package io.lxdesk.spi;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.LongStream;

/**
 * Latencies in fixed buckets, six to a decade from 10 microseconds to 300 seconds. Every histogram has the same ones,
 * so that any can be added up. Any thread may record and read, and none takes a lock.
 */
public final class LatencyBuckets {
    private static final double NS_PER_S = 1e9;
    private static final long[] BOUNDS_NS = LongStream.iterate(1_000, decade -> decade * 10)
            .limit(8)
            .flatMap(decade -> LongStream.of(10, 15, 20, 30, 50, 70).map(step -> step * decade))
            .filter(bound -> bound <= 300_000_000_000L)
            .toArray();

    private final AtomicLongArray counts = new AtomicLongArray(BOUNDS_NS.length + 1);
    private final DoubleAdder sumNs = new DoubleAdder();

    /** Each bucket's inclusive upper bound in seconds. The last is infinite. */
    public static double[] bounds() {
        double[] seconds = new double[BOUNDS_NS.length + 1];
        Arrays.setAll(seconds, i -> i < BOUNDS_NS.length ? BOUNDS_NS[i] / NS_PER_S : Double.POSITIVE_INFINITY);
        return seconds;
    }

    /** A negative latency counts as zero. */
    public void record(long latencyNs) {
        record(latencyNs, 1);
    }

    public void record(long latencyNs, long times) {
        int found = Arrays.binarySearch(BOUNDS_NS, latencyNs);
        counts.addAndGet(found < 0 ? -found - 1 : found, times);
        sumNs.add((double) Math.max(0, latencyNs) * times);
    }

    /** How many fell in each bucket of {@link #bounds}, not counting those below it. */
    public long[] counts() {
        long[] copy = new long[counts.length()];
        Arrays.setAll(copy, counts::get);
        return copy;
    }

    public double sumSeconds() {
        return sumNs.sum() / NS_PER_S;
    }
}

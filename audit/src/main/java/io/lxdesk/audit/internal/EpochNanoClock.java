package io.lxdesk.audit.internal;

import java.time.Instant;
import java.time.InstantSource;
import java.util.function.LongSupplier;

/**
 * Nanoseconds since 1970. It counts on from a reading of the system clock, which it compares once a second and reads
 * again if that was corrected; only then does it allocate. One thread uses it at a time.
 */
public final class EpochNanoClock implements LongSupplier {
    private static final long SECOND_NS = 1_000_000_000;
    private static final long MS_NS = 1_000_000;

    private final InstantSource wall;
    private final LongSupplier nanoTime;
    private long offsetNs;
    private long comparedNs;

    public EpochNanoClock(InstantSource wall, LongSupplier nanoTime) {
        this.wall = wall;
        this.nanoTime = nanoTime;
        this.comparedNs = nanoTime.getAsLong() - SECOND_NS;
    }

    @Override
    public long getAsLong() {
        long nowNs = nanoTime.getAsLong();
        if (nowNs - comparedNs >= SECOND_NS) {
            comparedNs = nowNs;
            if (Math.abs((nowNs + offsetNs) / MS_NS - wall.millis()) > 1) {
                Instant now = wall.instant();
                nowNs = nanoTime.getAsLong();
                offsetNs = now.getEpochSecond() * SECOND_NS + now.getNano() - nowNs;
            }
        }
        return nowNs + offsetNs;
    }
}

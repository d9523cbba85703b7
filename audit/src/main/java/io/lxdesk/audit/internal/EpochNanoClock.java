package io.lxdesk.audit.internal;

import java.time.Instant;
import java.util.function.LongSupplier;

/**
 * Nanoseconds since 1970, without allocation. It counts on from a reading of the system clock that it takes again each
 * second, and so follows corrections of that clock. One thread uses it at a time.
 */
public final class EpochNanoClock implements LongSupplier {
    private static final long SECOND_NS = 1_000_000_000;

    private long anchorEpochNs;
    private long anchorNs = System.nanoTime() - SECOND_NS;

    @Override
    public long getAsLong() {
        long nowNs = System.nanoTime();
        if (nowNs - anchorNs >= SECOND_NS) {
            Instant now = Instant.now();
            anchorEpochNs = now.getEpochSecond() * SECOND_NS + now.getNano();
            anchorNs = nowNs;
        }
        return anchorEpochNs + (nowNs - anchorNs);
    }
}

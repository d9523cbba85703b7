package io.lxdesk.cache.internal;

import io.lxdesk.PresignedOrder;
import io.lxdesk.Presigner;
import java.time.Duration;

/** How the cache goes about signing. */
public record Pace(Duration timeToLive, Duration refillInterval, int batchSize, int parallelBatches) {
    private static final Duration SHORTEST = Duration.ofMillis(1);
    private static final Duration LONGEST = Duration.ofDays(1);

    public static final Pace DEFAULT = new Pace(Duration.ofMinutes(1), Duration.ofMillis(10), 16, 2);

    public Pace {
        check("timeToLive", timeToLive);
        check("refillInterval", refillInterval);
        if (batchSize < 1 || batchSize > Presigner.MAX_BATCH || parallelBatches < 1) {
            throw new IllegalArgumentException(
                    "batches must be of 1 to " + Presigner.MAX_BATCH + " orders, and at least 1 at once");
        }
    }

    long renewAtMs(PresignedOrder order) {
        return order.expiryMs() - timeToLive.toMillis() / 5;
    }

    private static void check(String name, Duration value) {
        if (value.compareTo(SHORTEST) < 0 || value.compareTo(LONGEST) > 0) {
            throw new IllegalArgumentException(name + " must be from 1 ms to 1 day");
        }
    }
}

package io.lxdesk.audit.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EpochNanoClockTest {
    private static final long START_NS = 1_767_355_200_000_000_123L;
    private static final long SECOND_NS = 1_000_000_000;

    private long wallNs = START_NS;
    private long nanoTime = -5;
    private final EpochNanoClock clock = new EpochNanoClock(() -> Instant.ofEpochSecond(0, wallNs), () -> nanoTime);

    @Test
    void itCountsOnWithoutJumpingForDriftUnderAMillisecond() {
        assertThat(clock.getAsLong()).isEqualTo(START_NS);
        nanoTime += 2 * SECOND_NS;
        wallNs += 2 * SECOND_NS - 500;
        assertThat(clock.getAsLong()).isEqualTo(START_NS + 2 * SECOND_NS);
    }

    @ParameterizedTest
    @ValueSource(longs = {-60 * SECOND_NS, 60 * SECOND_NS})
    void itFollowsACorrectionWithinASecond(long stepNs) {
        clock.getAsLong();
        nanoTime += SECOND_NS;
        wallNs += SECOND_NS + stepNs;
        assertThat(clock.getAsLong()).isEqualTo(wallNs);
    }
}

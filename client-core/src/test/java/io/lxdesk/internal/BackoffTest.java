package io.lxdesk.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Reconnect;
import java.time.Duration;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackoffTest {
    private static final long MS = 1_000_000;

    @Test
    void delaysGrowToTheCapAndThenItGivesUp() {
        Backoff backoff = new Backoff(rules(5, 3, false), () -> 0);

        assertThat(delays(backoff, 7))
                .containsExactly(100 * MS, 300 * MS, 900 * MS, 1000 * MS, 1000 * MS, Backoff.GIVE_UP, Backoff.GIVE_UP);
        assertThat(backoff.attempts()).isEqualTo(5);
    }

    @Test
    void aResetRestoresTheFirstDelayAndEveryAttempt() {
        Backoff backoff = new Backoff(rules(2, 2, false), () -> 0);
        delays(backoff, 3);
        backoff.reset();
        assertThat(delays(backoff, 3)).containsExactly(100 * MS, 200 * MS, Backoff.GIVE_UP);
    }

    @ParameterizedTest
    @CsvSource({"0, 50, 500", "0.5, 75, 750", "1, 100, 1000"})
    void jitterDrawsFromTheUpperHalfEvenAtTheCap(double draw, long firstMs, long cappedMs) {
        assertThat(delays(new Backoff(rules(2, 100, true), () -> draw), 2))
                .containsExactly(firstMs * MS, cappedMs * MS);
    }

    @Test
    void aLongOutageDoesNotOverflowTheDelay() {
        long[] delays = delays(new Backoff(rules(Integer.MAX_VALUE, 2, false), () -> 0), 2000);
        assertThat(Arrays.copyOfRange(delays, 4, delays.length)).containsOnly(1000 * MS);
    }

    @Test
    void neverMeansNoAttempt() {
        assertThat(new Backoff(Reconnect.NEVER, () -> 0).nextDelayNs()).isEqualTo(Backoff.GIVE_UP);
    }

    private static Reconnect rules(int attempts, double multiplier, boolean jitter) {
        return new Reconnect(attempts, Duration.ofMillis(100), Duration.ofSeconds(1), multiplier, jitter);
    }

    private static long[] delays(Backoff backoff, int count) {
        return LongStream.generate(backoff::nextDelayNs).limit(count).toArray();
    }
}

package io.lxdesk.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.ErrorCode;
import io.lxdesk.SendResult;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RateWindowTest {
    private static final long SECOND = 1_000_000_000;
    private static final long START = Long.MAX_VALUE - 5 * SECOND;

    private final RateWindow window = new RateWindow("orders", START);

    @Test
    void noSecondHoldsMoreThanTheLimitAndEachWaitIsLongEnough() {
        window.setLimit(50, Duration.ofSeconds(1));
        Random random = new Random(1);
        List<Long> taken = new ArrayList<>();
        long nowNs = START;

        while (taken.size() < 20_000) {
            nowNs += random.nextInt(200) == 0 ? random.nextLong(3 * SECOND) : random.nextLong(SECOND / 100);
            SendResult result = window.take(nowNs, false);
            if (!result.isTaken()) {
                assertThat(nowNs - taken.get(taken.size() - 50))
                        .as("refused only when nearly full")
                        .isLessThan(SECOND * 11 / 10);
                nowNs += result.retryAfter().toNanos();
                assertThat(window.take(nowNs, false).isTaken()).isTrue();
            }
            taken.add(nowNs);
        }

        for (int i = 50; i < taken.size(); i++) {
            assertThat(taken.get(i) - taken.get(i - 50)).isGreaterThan(SECOND);
        }
    }

    @Test
    void claimsHoldTheirPlaceUntilTakenOrGivenUp() {
        window.setLimit(2, Duration.ofSeconds(1));
        window.claim(START);
        window.claim(START);

        assertThat(window.take(START + 9 * SECOND, true).isTaken()).isFalse();
        window.unclaim();
        assertThat(window.refusal(() -> START + 9 * SECOND)).isNull();
        assertThat(window.takeClaimed(START + 9 * SECOND).isTaken()).isTrue();
        assertThat(window.room(START + 9 * SECOND)).isOne();
    }

    @Test
    void aShorterRetryAfterDoesNotCutALongerOneShort() {
        window.setLimit(50, Duration.ofSeconds(1));

        window.pause(START, 8000);
        window.pause(START + SECOND, 100);

        assertThat(window.take(START + 8 * SECOND - 1, false).code()).isEqualTo(ErrorCode.RATE_LIMITED);
        assertThat(window.take(START + 8 * SECOND, false).isTaken()).isTrue();
    }
}

package io.lxdesk.internal;

import static io.lxdesk.internal.CorrelationTable.NO_ID;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CorrelationTableTest {
    @Test
    void onlyUrgentClaimsUseTheSpareSlots() {
        CorrelationTable table = new CorrelationTable(1, 1);
        assertThat(table.claim(false)).isPositive();
        assertThat(table.claim(false)).isEqualTo(NO_ID);

        table.release(table.claim(true));

        assertThat(table.claim(false)).isEqualTo(NO_ID);
        assertThat(table.claim(true)).isPositive();
        assertThat(table.claim(true)).isEqualTo(NO_ID);
    }

    @Test
    void urgentClaimsGoOnToTheRegularSlots() {
        CorrelationTable table = new CorrelationTable(2, 1);
        assertThat(LongStream.generate(() -> table.claim(true)).limit(3).map(table::indexOf))
                .containsExactly(2L, 0L, 1L);
    }

    @Test
    void anIdMatchesOnlyBetweenBeingExpectedAndTaken() {
        CorrelationTable table = new CorrelationTable(1, 0);
        long id = table.claim(false);
        assertThat(table.take(id)).isFalse();

        table.expect(id);
        assertThat(table.isExpected(id)).isTrue();
        assertThat(table.expectedAt(0)).isEqualTo(id);

        assertThat(table.take(id)).isTrue();
        assertThat(table.take(id)).isFalse();
        assertThat(table.expectedAt(0)).isEqualTo(NO_ID);
    }

    @Test
    void noOtherNumberFromTheNetworkMatches() {
        CorrelationTable table = new CorrelationTable(3, 2);
        long id = table.claim(false);
        table.expect(id);
        LongStream oneBitOff = IntStream.range(0, 64).mapToLong(bit -> id ^ 1L << bit);
        LongStream others =
                LongStream.concat(oneBitOff, LongStream.range(-64, 64)).filter(other -> other != id);

        assertThat(others.filter(other -> table.isExpected(other) || table.take(other)))
                .isEmpty();
        assertThat(table.take(id)).isTrue();
    }

    @Test
    void aReusedSlotNeverAnswersToAnEarlierId() {
        CorrelationTable table = new CorrelationTable(1, 0);
        List<Long> earlier = new ArrayList<>();
        for (int round = 0; round < 1000; round++) {
            long id = table.claim(false);
            table.expect(id);
            assertThat(earlier.stream().filter(table::take)).isEmpty();
            assertThat(table.take(id)).isTrue();
            table.release(id);
            earlier.add(id);
        }
    }
}

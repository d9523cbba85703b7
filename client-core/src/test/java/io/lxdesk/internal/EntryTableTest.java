package io.lxdesk.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Order;
import io.lxdesk.OrderState;
import io.lxdesk.Side;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EntryTableTest {
    @Test
    void findsWhatAMapDoesThroughAnyChurn() {
        EntryTable table = new EntryTable(200);
        Random random = new Random(1);
        List<Entry> live = new ArrayList<>();
        Deque<String> finished = new ArrayDeque<>();
        Map<String, Long> traces = new HashMap<>();
        long[] dues = random.longs(20_001, 0, 1_000_000).toArray();

        for (long trace = 1; trace <= 20_000; trace++) {
            Entry added = table.add(trace, Order.market("A", Side.BUY, "1"));
            traces.remove(finished.size() > EntryTable.KEPT ? finished.remove() : "");
            table.setClientOrderId(added, "c" + trace);
            table.setOrderId(added, "o" + trace);
            table.queries.plan(added.querySlot, dues[(int) trace]);
            traces.put("c" + trace, trace);
            live.add(added);
            if (live.size() == 200) {
                assertThat(table.refusal()).isNotNull();
                Entry leaving = live.remove(random.nextInt(live.size()));
                String id = leaving.clientOrderId.toString();
                if (random.nextBoolean()) {
                    table.discard(leaving);
                    traces.remove(id);
                } else {
                    table.retire(leaving, OrderState.FILLED);
                    finished.add(id);
                }
            }
            long probe = Math.max(1, trace - random.nextInt(3000));
            Entry found = table.find("", "", "o" + probe);
            assertThat(found == null ? null : found.trace).isEqualTo(traces.get("c" + probe));
            assertThat(table.find("A", "c" + probe, "")).isSameAs(found);
            assertThat(table.find("B", "c" + probe, "")).isNull();
            assertThat(table.find("A", "c" + probe, "another")).isNull();
        }

        assertThat(table.live()).containsExactlyInAnyOrderElementsOf(live);
        List<Entry> due =
                Stream.generate(table.queries::take).limit(live.size()).toList();
        assertThat(due)
                .containsExactlyInAnyOrderElementsOf(live)
                .isSortedAccordingTo(Comparator.comparingLong(entry -> dues[(int) entry.trace]));
        assertThat(table.queries.hasDue(Long.MAX_VALUE)).isFalse();
        assertThat(table.refusal()).isNull();
    }
}

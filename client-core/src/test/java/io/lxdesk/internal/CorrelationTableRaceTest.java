package io.lxdesk.internal;

import static io.lxdesk.internal.CorrelationTable.NO_ID;

import org.jetbrains.lincheck.Lincheck;
import org.junit.jupiter.api.Test;

/** Lincheck replays each race under many interleavings. It models sequential consistency, not weaker memory. */
class CorrelationTableRaceTest {
    private static final int INTERLEAVINGS = 400;

    @Test
    void aReplyAndATimeoutNeverBothTakeAnId() {
        Lincheck.runConcurrentTest(INTERLEAVINGS, () -> {
            CorrelationTable table = new CorrelationTable(1, 0);
            long id = send(table);
            boolean[] took = new boolean[2];

            race(() -> took[0] = table.take(id), () -> took[1] = table.take(id));

            check(took[0] != took[1], "exactly one takes the id");
        });
    }

    @Test
    void aLateOrDuplicateReplyNeverMatchesTheSlotsNextRequest() {
        Lincheck.runConcurrentTest(INTERLEAVINGS, () -> {
            CorrelationTable table = new CorrelationTable(1, 0);
            long old = send(table);
            long[] next = new long[2];

            race(() -> next[0] = finishAndResend(table, old), () -> next[1] = finishAndResend(table, old));

            check((next[0] == NO_ID) != (next[1] == NO_ID), "exactly one finishes the old request");
            check(!table.take(old), "the old id is dead");
            check(table.take(next[0] + next[1]), "the next request still awaits its own reply");
        });
    }

    // The second thread puts the top slot back over a different one, which fools a stack that compares only tops.
    @Test
    void noSlotHasTwoOwnersWhenTheTopSlotReturns() {
        Lincheck.runConcurrentTest(INTERLEAVINGS, () -> {
            CorrelationTable table = new CorrelationTable(3, 0);
            long[] held = new long[2];

            race(() -> held[0] = table.claim(false), () -> {
                long top = table.claim(false);
                held[1] = table.claim(false);
                table.release(top);
            });

            checkEverySlotIsHeldOrFreeOnce(table, held);
        });
    }

    @Test
    void noSlotIsLostWhenUrgentAndRegularOwnersComeAndGo() {
        Lincheck.runConcurrentTest(INTERLEAVINGS, () -> {
            CorrelationTable table = new CorrelationTable(3, 1);
            long first = table.claim(false);
            long second = table.claim(false);
            long[] held = new long[3];

            race(
                    () -> {
                        table.release(first);
                        held[0] = table.claim(false);
                    },
                    () -> {
                        table.release(second);
                        held[1] = table.claim(true);
                        held[2] = table.claim(true);
                    });

            checkEverySlotIsHeldOrFreeOnce(table, held);
        });
    }

    private static long send(CorrelationTable table) {
        long id = table.claim(false);
        table.expect(id);
        return id;
    }

    private static long finishAndResend(CorrelationTable table, long id) {
        if (!table.take(id)) {
            return NO_ID;
        }
        table.release(id);
        return send(table);
    }

    private static void checkEverySlotIsHeldOrFreeOnce(CorrelationTable table, long[] held) {
        boolean[] owned = new boolean[table.size()];
        for (int i = 0; i < owned.length; i++) {
            long id = i < held.length ? held[i] : table.claim(true);
            check(id != NO_ID, "no slot is lost");
            check(!owned[table.indexOf(id)], "no slot has two owners");
            owned[table.indexOf(id)] = true;
        }
        check(table.claim(true) == NO_ID, "no slot is both held and free");
    }

    private static void race(Runnable one, Runnable other) {
        Thread first = new Thread(one);
        Thread second = new Thread(other);
        first.start();
        second.start();
        try {
            first.join();
            second.join();
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    // Not AssertJ, which Lincheck would instrument and step through in every interleaving.
    private static void check(boolean holds, String rule) {
        if (!holds) {
            throw new AssertionError("broken: " + rule);
        }
    }
}

package io.lxdesk.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/**
 * How long to measure. Contenders take turns of one slice each, so that a noisy moment falls on all alike, and a slow
 * machine takes fewer samples rather than more time.
 */
record Budget(Duration slice, int warmUpRounds, int rounds) {
    static final Budget QUICK = new Budget(Duration.ofMillis(50), 14, 12);
    static final Budget FULL = new Budget(Duration.ofMillis(50), 40, 90);

    /** One contender's turn. */
    interface Turn {
        void run(long untilNs, boolean measured) throws Exception;
    }

    void interleave(List<? extends Turn> turns) throws Exception {
        List<Turn> order = new ArrayList<>(turns);
        Random random = new Random(1);
        for (int round = 0; round < warmUpRounds + rounds; round++) {
            Collections.shuffle(order, random);
            for (Turn turn : order) {
                turn.run(System.nanoTime() + slice.toNanos(), round >= warmUpRounds);
            }
        }
    }
}

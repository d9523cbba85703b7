package io.lxdesk.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Times a call that has no I/O to wait for: the median, over its turns, of the mean within a turn. */
final class Repeated implements Budget.Turn {
    private final Callable<?> call;
    private final int perClockRead;
    private final List<Double> means = new ArrayList<>();

    // Kept where the compiler must assume that it is read.
    volatile @Nullable Object result;

    Repeated(int perClockRead, Callable<?> call) {
        this.perClockRead = perClockRead;
        this.call = call;
    }

    @Override
    public void run(long untilNs, boolean measured) throws Exception {
        long startNs = System.nanoTime();
        long count = 0;
        do {
            Object[] results = new Object[perClockRead];
            for (int i = 0; i < perClockRead; i++) {
                results[i] = call.call();
            }
            result = results;
            count += perClockRead;
        } while (System.nanoTime() - untilNs < 0);
        if (measured) {
            means.add((double) (System.nanoTime() - startNs) / count);
        }
    }

    double ns() {
        return means.stream().sorted().toList().get(means.size() / 2);
    }

    /** The turn that only one in twenty beats, for a call whose slow turns are the machine's doing. */
    double quickNs() {
        return means.stream().sorted().toList().get(means.size() / 20);
    }
}

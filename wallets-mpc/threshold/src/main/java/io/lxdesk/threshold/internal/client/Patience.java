package io.lxdesk.threshold.internal.client;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * How long a caller will wait, in real time.
 *
 * @param abandoned completes if the caller stops waiting sooner
 */
record Patience(long untilNs, CompletableFuture<?> abandoned) {
    static final Duration LONGEST = Duration.ofDays(365);

    static Patience of(Duration time) {
        return of(time, new CompletableFuture<>());
    }

    static Patience of(Duration time, CompletableFuture<?> abandoned) {
        return new Patience(
                System.nanoTime()
                        + (time.isNegative()
                                ? 0
                                : Collections.min(List.of(time, LONGEST)).toNanos()),
                abandoned);
    }

    Patience atMost(Duration time) {
        long sooner = System.nanoTime() + time.toNanos();
        return sooner - untilNs < 0 ? new Patience(sooner, abandoned) : this;
    }

    boolean isOver() {
        return abandoned.isDone() || System.nanoTime() - untilNs >= 0;
    }

    /** Returns whether the future has ended, well or badly. An interrupt is kept for later. */
    boolean await(CompletableFuture<?> future) {
        CompletableFuture<Void> over = new CompletableFuture<>();
        CompletableFuture<?> either = CompletableFuture.anyOf(future, abandoned, over);
        boolean interrupted = false;
        while (!either.isDone() && !isOver()) {
            try {
                either.get(untilNs - System.nanoTime(), TimeUnit.NANOSECONDS);
            } catch (InterruptedException e) {
                interrupted = true;
            } catch (ExecutionException | TimeoutException | CancellationException e) {
                // The caller looks at the future for itself.
            }
        }
        // Unlike cancelling, this unhooks the wait from the other two, which may live long.
        over.complete(null);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return future.isDone();
    }

    void pause(Duration time) {
        atMost(time).await(new CompletableFuture<>());
    }
}

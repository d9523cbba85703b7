package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.Reply;
import io.lxdesk.SendResult;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One kind of request, counted over a sliding window in slices, so that a full burst is allowed and no window holds
 * more than the limit. Any thread may use it; its lock is held for a few instructions.
 */
final class RateWindow {
    private static final int SLICES = 20;
    private static final long DEFAULT_PAUSE_MS = 1000;
    private static final long LONGEST_PAUSE_MS = TimeUnit.HOURS.toMillis(1);

    private final String kind;

    // One slice more for the one that is running, and one for requests that bunch up on their way.
    private final int[] counts = new int[SLICES + 2];
    private int current;

    /** The running slice's count, which is kept here until it ends so that a request touches no array. */
    private int running;

    private long sliceNs = 1;
    private long sliceEndNs;
    private int limit;
    private int used;

    /** Places held for orders that are being signed. */
    private int claimed;

    private boolean paused;
    private long pausedUntilNs;
    private volatile long shutUntilNs;
    private volatile @Nullable SendResult shut;

    RateWindow(String kind, long nowNs) {
        this.kind = kind;
        this.sliceEndNs = nowNs;
    }

    /** How long a retry-after stops requests. */
    static long pauseNs(long retryAfterMs) {
        return TimeUnit.MILLISECONDS.toNanos(
                retryAfterMs == Reply.NO_VALUE ? DEFAULT_PAUSE_MS : Math.min(retryAfterMs, LONGEST_PAUSE_MS));
    }

    synchronized void setLimit(int requests, Duration window) {
        limit = requests;
        sliceNs = window.toNanos() / SLICES;
    }

    /** The last refusal while it still holds, or null. It takes no lock, and reads the clock only after a refusal. */
    @Nullable
    SendResult refusal(LongSupplier nanoClock) {
        SendResult last = shut;
        return last != null && nanoClock.getAsLong() - shutUntilNs < 0 ? last : null;
    }

    /** Counts a request if it fits. One that {@code yields} leaves a fifth of the limit to those that do not. */
    synchronized SendResult take(long nowNs, boolean yields) {
        SendResult result = check(nowNs, yields);
        if (result.isTaken()) {
            count();
            shutIfFull(nowNs, yields);
        }
        return result;
    }

    /** Holds a place for a request that yields, until {@link #takeClaimed} or {@link #unclaim}. */
    synchronized SendResult claim(long nowNs) {
        SendResult result = check(nowNs, true);
        if (result.isTaken()) {
            claimed++;
            shutIfFull(nowNs, true);
        }
        return result;
    }

    synchronized SendResult takeClaimed(long nowNs) {
        claimed--;
        return take(nowNs, true);
    }

    synchronized void unclaim() {
        claimed--;
        // The last refusal may have been for want of this very place.
        if (!paused) {
            shut = null;
        }
    }

    /** Counts a request that goes whatever the limit says. */
    synchronized void force(long nowNs) {
        advance(nowNs);
        count();
    }

    /** How many requests that yield would fit now. */
    synchronized int room(long nowNs) {
        advance(nowNs);
        return paused ? 0 : Math.max(0, allowed(true) - used - claimed);
    }

    synchronized boolean hasRoomForCancel(long nowNs) {
        advance(nowNs);
        return !paused && used < limit;
    }

    synchronized void pause(long nowNs, long retryAfterMs) {
        advance(nowNs);
        long untilNs = nowNs + pauseNs(retryAfterMs);
        if (!paused || untilNs - pausedUntilNs > 0) {
            pausedUntilNs = untilNs;
        }
        paused = true;
        shut(nowNs, pausedUntilNs, "the venue asked for a pause in " + kind);
    }

    /** So that {@link #refusal} turns the next request away before any work is done for it. */
    private void shutIfFull(long nowNs, boolean yields) {
        if (used + claimed >= allowed(yields)) {
            check(nowNs, yields);
        }
    }

    private SendResult check(long nowNs, boolean yields) {
        advance(nowNs);
        if (paused) {
            return requireNonNull(shut);
        }
        int excess = used + claimed - allowed(yields);
        if (excess < 0) {
            if (shut != null) {
                shut = null;
            }
            return SendResult.TAKEN;
        }
        long untilNs = sliceEndNs;
        for (int i = 1; i < counts.length; i++) {
            excess -= counts[(current + i) % counts.length];
            if (excess < 0) {
                break;
            }
            untilNs += sliceNs;
        }
        // Claims alone may fill it, and they can be given up at any moment.
        untilNs = used < allowed(yields) ? sliceEndNs : untilNs;
        SendResult last = shut;
        return last != null && untilNs == shutUntilNs
                ? last
                : shut(nowNs, untilNs, "the rate budget for " + kind + " is spent");
    }

    private SendResult shut(long nowNs, long untilNs, String reason) {
        SendResult refusal = SendResult.rateLimited(reason, Duration.ofNanos(untilNs - nowNs));
        shutUntilNs = untilNs;
        shut = refusal;
        return refusal;
    }

    private int allowed(boolean yields) {
        return yields ? limit - limit / 5 : limit;
    }

    private void count() {
        running++;
        used++;
    }

    private void advance(long nowNs) {
        paused = paused && nowNs - pausedUntilNs < 0;
        for (int i = 0; nowNs - sliceEndNs >= 0; i++) {
            counts[current] = running;
            running = 0;
            current = (current + 1) % counts.length;
            used -= counts[current];
            counts[current] = 0;
            sliceEndNs = (i == counts.length ? nowNs : sliceEndNs) + sliceNs;
        }
    }
}

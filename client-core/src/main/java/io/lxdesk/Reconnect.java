package io.lxdesk;

import io.lxdesk.internal.Require;
import java.time.Duration;

/**
 * When a lost connection is tried again. The delay starts over once a connection has stayed up for {@code maxDelay}.
 * Immutable; any thread may use one.
 *
 * @param maxAttempts attempts after a loss before the connection is given up; zero never reconnects
 * @param multiplier growth of the delay from one attempt to the next
 * @param jitter whether each delay is drawn at random from its upper half, so that clients do not return together
 */
public record Reconnect(int maxAttempts, Duration initialDelay, Duration maxDelay, double multiplier, boolean jitter) {
    /** Ten attempts, from 100 ms doubling up to 30 s, with jitter. */
    public static final Reconnect DEFAULT = new Reconnect(10, Duration.ofMillis(100), Duration.ofSeconds(30), 2, true);

    public static final Reconnect NEVER = DEFAULT.withMaxAttempts(0);

    public Reconnect {
        Require.range("maxAttempts", maxAttempts, 0, Integer.MAX_VALUE);
        if (Require.duration("initialDelay", initialDelay).compareTo(Require.duration("maxDelay", maxDelay)) > 0) {
            throw new IllegalArgumentException("initialDelay must not be above maxDelay");
        }
        if (Double.isNaN(multiplier) || multiplier < 1) {
            throw new IllegalArgumentException("multiplier must be at least 1, not " + multiplier);
        }
    }

    public Reconnect withMaxAttempts(int value) {
        return new Reconnect(value, initialDelay, maxDelay, multiplier, jitter);
    }

    public Reconnect withDelays(Duration initial, Duration max) {
        return new Reconnect(maxAttempts, initial, max, multiplier, jitter);
    }
}

package io.lxdesk.internal;

import io.lxdesk.Reconnect;
import java.util.function.DoubleSupplier;

/** Counts one connection's attempts and spaces them out. Its I/O thread uses it. */
final class Backoff {
    static final long GIVE_UP = -1;

    private final Reconnect rules;
    private final DoubleSupplier random;
    private int attempts;
    private long delays;

    /** The random numbers are from 0 up to 1. */
    Backoff(Reconnect rules, DoubleSupplier random) {
        this.rules = rules;
        this.random = random;
    }

    /** The wait before the next attempt, or {@link #GIVE_UP}. */
    long nextDelayNs() {
        if (attempts >= rules.maxAttempts()) {
            return GIVE_UP;
        }
        attempts++;
        double grown = rules.initialDelay().toNanos() * Math.pow(rules.multiplier(), (double) delays++);
        double delayNs = Math.min(grown, (double) rules.maxDelay().toNanos());
        return (long) (rules.jitter() ? delayNs * (1 + random.getAsDouble()) / 2 : delayNs);
    }

    int attempts() {
        return attempts;
    }

    /** The delay stays as it has grown, so that a venue which drops each new connection is not hammered. */
    void restoreAttempts() {
        attempts = 0;
    }

    void reset() {
        attempts = 0;
        delays = 0;
    }
}

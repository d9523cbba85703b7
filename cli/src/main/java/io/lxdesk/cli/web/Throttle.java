package io.lxdesk.cli.web;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** Slows the guessing of passwords: after a few failures, each further try of a name waits longer. Thread-safe. */
final class Throttle {
    private static final int FREE_TRIES = 5;
    private static final Duration FIRST_WAIT = Duration.ofSeconds(5);
    // Short, since whoever guesses also keeps the name's owner from the kill switch.
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);
    private static final Duration MEMORY = Duration.ofHours(1);
    private static final int MAX_NAMES = 4096;

    private final InstantSource clock;
    private final Map<String, Tries> listed = new LinkedHashMap<>();
    // Apart, so that a flood of made-up names cannot push out the count of a real one.
    private final Map<String, Tries> unlisted = new LinkedHashMap<>();

    private record Tries(int count, Instant last) {
        Instant next() {
            if (count < FREE_TRIES) {
                return Instant.MIN;
            }
            Duration wait = FIRST_WAIT.multipliedBy(1L << Math.min(count - FREE_TRIES, 10));
            return last.plus(wait.compareTo(LONGEST_WAIT) < 0 ? wait : LONGEST_WAIT);
        }
    }

    Throttle(InstantSource clock) {
        this.clock = clock;
    }

    /** Counts the try before it is checked, so that tries in parallel gain nothing. Returns the wait, or zero. */
    synchronized Duration attempt(String name, boolean isListed) {
        Map<String, Tries> table = isListed ? listed : unlisted;
        Instant now = clock.instant();
        Tries before = table.get(name);
        if (before != null && now.isBefore(before.next())) {
            return Duration.between(now, before.next());
        }
        if (before == null && table.size() == MAX_NAMES) {
            table.remove(table.keySet().iterator().next());
        }
        boolean isFresh = before == null || now.isAfter(before.last().plus(MEMORY));
        table.put(name, new Tries(isFresh ? 1 : Objects.requireNonNull(before).count() + 1, now));
        return Duration.ZERO;
    }

    synchronized void succeeded(String name) {
        listed.remove(name);
    }
}

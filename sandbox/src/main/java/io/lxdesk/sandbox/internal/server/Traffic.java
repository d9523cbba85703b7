package io.lxdesk.sandbox.internal.server;

import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Who is connected and what they have sent. Venue thread only. */
public final class Traffic {
    private static final int MAX_MESSAGES_KEPT = 10_000;

    private final ArrayDeque<String> received = new ArrayDeque<>();
    private final Set<Replies> open = new LinkedHashSet<>();
    private long upgradeAttempts;
    private int lastConnection;

    Traffic() {}

    public List<String> received() {
        return List.copyOf(received);
    }

    public int connections() {
        return open.size();
    }

    public long upgradeAttempts() {
        return upgradeAttempts;
    }

    public void releaseWithheld() {
        List.copyOf(open).forEach(Replies::releaseWithheld);
    }

    void countUpgradeAttempt() {
        upgradeAttempts++;
    }

    /** Returns the connection's number, counted from 1. */
    int opened(Replies connection) {
        open.add(connection);
        lastConnection++;
        return lastConnection;
    }

    void closed(Replies connection) {
        open.remove(connection);
    }

    void record(String message) {
        if (received.size() == MAX_MESSAGES_KEPT) {
            received.removeFirst();
        }
        received.addLast(message);
    }
}

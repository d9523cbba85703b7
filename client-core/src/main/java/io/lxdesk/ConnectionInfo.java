package io.lxdesk;

import java.net.URI;
import java.time.Duration;

/**
 * One place in the pool at one moment. Immutable; any thread may use one.
 *
 * @param number the place in the pool, from zero; it stays the same across reconnections
 * @param sessionId from the login; empty without one
 * @param latency a moving average of round trips; zero before the first
 */
public record ConnectionInfo(int number, URI endpoint, State state, String sessionId, Duration latency) {
    /** Where a connection is in its life. */
    public enum State {
        /** Opening the socket or logging in. */
        CONNECTING,
        READY,
        /** Waiting for its next attempt. */
        BACKING_OFF,
        /** Given up: its attempts are spent, or the venue refused the credentials. */
        FAILED,
        CLOSED
    }
}

package io.lxdesk.sandbox;

import io.lxdesk.sandbox.internal.server.Fault;
import io.lxdesk.sandbox.internal.server.Server;
import java.time.Duration;
import java.util.Objects;

/**
 * Makes the venue misbehave. Any thread may call; a call waits for the venue thread, and the fault is in force when it
 * returns.
 *
 * <p>A fault that names a method is played once. Such faults queue per method, and each request of that method, on any
 * connection, takes the oldest. With 10,000 waiting, one more throws {@link IllegalStateException}.
 *
 * <p>Delays pass in real time, whatever the sandbox's clock says. A reply that is still delayed or withheld when its
 * socket closes is lost.
 */
public final class Faults {
    private final Server server;

    Faults(Server server) {
        this.server = server;
    }

    /** Closes the socket without executing the request. */
    public void dropBefore(String method) {
        queue(method, Fault.dropBefore());
    }

    /** Executes the request, then closes the socket with no reply. */
    public void dropAfter(String method) {
        queue(method, Fault.dropAfter());
    }

    /** Executes the request at once and replies later. Other replies may overtake it. */
    public void delay(String method, Duration delay) {
        queue(method, Fault.delay(notNegative("delay", delay)));
    }

    /** Executes the request and keeps the reply until {@link #releaseWithheld}. */
    public void withhold(String method) {
        queue(method, Fault.withhold());
    }

    /** Sends the replies withheld so far, each connection's oldest first, regardless of {@link #delayAll}. */
    public void releaseWithheld() {
        server.thread().run(server.traffic()::releaseWithheld);
    }

    /** Executes the request once and replies twice. */
    public void duplicate(String method) {
        queue(method, Fault.duplicate());
    }

    /** Replies in three WebSocket fragments with pings between them, flushing every three bytes. */
    public void split(String method) {
        queue(method, Fault.split());
    }

    /** Answers with this error instead of executing the request. */
    public void reject(String method, int code, String message) {
        queue(method, Fault.reject(code, Objects.requireNonNull(message, "message")));
    }

    /** Answers -32029 with {@code data.retryAfter} in milliseconds instead of executing the request. */
    public void rateLimit(String method, Duration retryAfter) {
        queue(method, Fault.rateLimit(notNegative("retryAfter", retryAfter)));
    }

    /** Adds a delay to the reply to every later request. {@link Duration#ZERO} ends it. */
    public void delayAll(Duration delay) {
        notNegative("delay", delay);
        server.thread().run(() -> server.script().delayAll(delay));
    }

    /** Closes every socket with no close frame. Orders stay in the book. */
    public void dropConnections() {
        server.dropConnections();
    }

    /** Answers the next {@code count} upgrades with HTTP 503 and closes them. Replaces any earlier count. */
    public void refuseUpgrades(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("count must not be negative: " + count);
        }
        server.thread().run(() -> server.script().refuseUpgrades(count));
    }

    /** Sets whether ping control frames get a pong. {@code lx_ping} is not affected. */
    public void answerPings(boolean answer) {
        server.thread().run(() -> server.script().answerPings(answer));
    }

    private void queue(String method, Fault fault) {
        if (method.isEmpty()) {
            throw new IllegalArgumentException("method must not be empty");
        }
        server.thread().run(() -> server.script().queue(method, fault));
    }

    private static Duration notNegative(String name, Duration duration) {
        if (duration.isNegative()) {
            throw new IllegalArgumentException(name + " must not be negative: " + duration);
        }
        return duration;
    }
}

package io.lxdesk.internal;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.ConnectionListener;
import io.lxdesk.LxException;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;

/** Tells the user's listeners, and keeps one that throws from harming the client or the others. */
final class Listeners {
    private final List<ConnectionListener> listeners;
    private final Meters meters;
    private final Object stateLock;
    private final Queue<LxException> held = new ConcurrentLinkedQueue<>();

    /** An error that arises under {@code stateLock} is told at the next {@link #flush}. */
    Listeners(List<ConnectionListener> listeners, Meters meters, Object stateLock) {
        this.stateLock = stateLock;
        this.listeners = listeners;
        this.meters = meters;
    }

    void connected(ConnectionInfo connection) {
        tell(listener -> listener.onConnect(connection));
    }

    void disconnected(ConnectionInfo connection, LxException reason) {
        tell(listener -> listener.onDisconnect(connection, reason));
    }

    void error(LxException error) {
        meters.errors.increment();
        if (Thread.holdsLock(stateLock)) {
            held.add(error);
        } else {
            tell(listener -> listener.onError(error));
        }
    }

    void flush() {
        for (LxException error = held.poll(); error != null; error = held.poll()) {
            LxException next = error;
            tell(listener -> listener.onError(next));
        }
    }

    void tokenExpiring(Duration remaining) {
        tell(listener -> listener.onTokenExpiring(remaining));
    }

    void countError() {
        meters.errors.increment();
    }

    private void tell(Consumer<ConnectionListener> news) {
        for (ConnectionListener listener : listeners) {
            try {
                news.accept(listener);
            } catch (Throwable e) {
                meters.errors.increment();
            }
        }
    }
}

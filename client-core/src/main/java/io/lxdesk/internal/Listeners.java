package io.lxdesk.internal;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.ConnectionListener;
import io.lxdesk.LxException;
import java.util.List;
import java.util.function.Consumer;

/** Tells the user's listeners, and keeps one that throws from harming the client or the others. */
final class Listeners {
    private final List<ConnectionListener> listeners;
    private final Meters meters;

    Listeners(List<ConnectionListener> listeners, Meters meters) {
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
        tell(listener -> listener.onError(error));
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

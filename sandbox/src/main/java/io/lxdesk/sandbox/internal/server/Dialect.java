package io.lxdesk.sandbox.internal.server;

/** A wire protocol over WebSocket text messages. Called on the venue thread. */
public interface Dialect {
    /** The HTTP path that is upgraded to this dialect. */
    String path();

    /** Reads a message without acting on it, so that a fault can come first. */
    Request read(int connection, String message);

    void closed(int connection);
}

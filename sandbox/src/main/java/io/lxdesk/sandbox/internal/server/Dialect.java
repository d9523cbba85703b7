package io.lxdesk.sandbox.internal.server;

/** A wire protocol over WebSocket text messages. Called on the venue thread. */
public interface Dialect {
    /** The HTTP path that is upgraded to this dialect. */
    String path();

    Session open(int connection, Outlet outlet);
}

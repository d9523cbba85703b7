package io.lxdesk.sandbox.internal.server;

/** A dialect's side of one connection. Called on the venue thread. */
public interface Session {
    /** Reads a message without acting on it, so that a fault can come first. */
    Request read(String message);

    /** The socket has closed. Requests that were read before may still be executed. */
    void closed();
}

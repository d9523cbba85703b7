package io.lxdesk;

import java.time.Duration;

/** Hears about the pool's life. Its methods must not block. An exception from one is counted and otherwise ignored. */
public interface ConnectionListener {
    /** A connection has logged in and takes requests. Called on its I/O thread. */
    default void onConnect(ConnectionInfo connection) {}

    /** A ready connection ended. Its state says whether it will be tried again. Called on its I/O thread. */
    default void onDisconnect(ConnectionInfo connection, LxException reason) {}

    /**
     * Something failed that no caller hears of: an attempt to connect, a feature that the venue lacks, a message that
     * could not be read, a journal write or a handler. A run of failed journal writes is told once. Called on the
     * thread where it happened.
     */
    default void onError(LxException error) {}

    /**
     * The JWT has a minute or less to live: fetch another and give it to {@link LxClient#rotateCredentials}. Called on
     * an I/O thread, and again every ten seconds until the token is replaced.
     */
    default void onTokenExpiring(Duration remaining) {}
}

package io.lxdesk.sandbox.internal.stream;

/** One connection, as the streams see it. Either call may close it. */
public interface Subscriber {
    /** May keep the message until {@link #flush}. */
    void send(Notice notice);

    void flush();
}

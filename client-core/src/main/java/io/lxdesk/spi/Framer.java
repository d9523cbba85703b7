package io.lxdesk.spi;

import io.lxdesk.LxException;

/** Turns messages into a connection's bytes and back, with no I/O. Only that connection's I/O thread calls it. */
public interface Framer {
    /** Appends one framed message. */
    void writeMessage(byte[] message, int length, WireBuffer out);

    /** Appends a heartbeat that the peer must answer, or returns false if the protocol has none. */
    boolean writePing(WireBuffer out);

    /** Appends the protocol's goodbye, if it has one. */
    void writeClose(WireBuffer out);

    /**
     * Reads the whole frames in {@code in[offset, limit)}, and appends any answers that the protocol owes.
     *
     * @return the offset of the first byte not consumed
     * @throws LxException if the peer closed the connection or broke the protocol
     */
    int read(byte[] in, int offset, int limit, Sink sink, WireBuffer out);

    /** Takes what {@link #read} finds. */
    interface Sink {
        /** The bytes are valid only during the call. */
        void onMessage(byte[] bytes, int offset, int length);

        void onPong();
    }
}

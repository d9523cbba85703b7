package io.lxdesk;

/** Topics that are being listened to. Any thread may call it, and nothing blocks. The client implements this. */
public interface Subscription extends AutoCloseable {
    /** Whether a connection carries each of its topics right now. */
    boolean isActive();

    /**
     * Its listeners hear no later message. It does not wait for one that an I/O thread is already delivering. Closing
     * twice is harmless.
     */
    @Override
    void close();
}

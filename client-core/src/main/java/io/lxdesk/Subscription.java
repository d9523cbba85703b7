package io.lxdesk;

/** Topics that are being listened to. Any thread may call it, and nothing blocks. The client implements this. */
public interface Subscription extends AutoCloseable {
    /** Whether a connection carries each of its topics right now. */
    boolean isActive();

    /** No call to its listeners begins after this returns. Closing twice is harmless. */
    @Override
    void close();
}

package io.lxdesk;

/**
 * A signed order with its wire bytes ready, which can be sent once. It counts against its {@link Presigner}'s cap until
 * it is fired or discarded. Any thread may call it, and nothing blocks. The client implements this.
 */
public interface PresignedOrder {
    Order order();

    /** When the signature expires, in Unix milliseconds. */
    long expiryMs();

    /** Whether it has been fired or discarded. */
    boolean isSpent();

    /**
     * Sends it, if the current policy, its daily limit and its halt state allow. Allocates nothing when taken, unless
     * the credentials sign each request. Of several threads that try at once, one at most is taken. After a refusal
     * other than {@link SendResult#MISS} it can be fired again.
     */
    SendResult tryFire(ReplyHandler handler);

    /** Erases the signature and frees its share of the cap. Does nothing to an order that was fired. */
    void discard();
}

package io.lxdesk;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * How a request ended, as a view over the connection's buffers. It and everything it returns, but for {@link
 * #toAck()}, is valid only until {@link ReplyHandler#onReply} returns, and only on that thread. Reading it allocates
 * nothing. The client implements this; later releases may add methods.
 */
public interface Reply {
    /** Stands for a number that the venue did not give. */
    long NO_VALUE = Long.MIN_VALUE;

    Outcome outcome();

    /** The order that was placed or fired, or the terms that an amendment asked for; null for other requests. */
    @Nullable
    Order order();

    /** Empty if there is none. */
    CharSequence clientOrderId();

    /** The venue's id for the order; empty if it gave none. */
    CharSequence orderId();

    OrderStatus status();

    /** The quantity filled so far in {@link Amounts} units, or {@link #NO_VALUE}. */
    long filledUnits();

    /** Null exactly when the request was accepted. */
    @Nullable
    ErrorCode errorCode();

    /** The venue's own error code, or {@link #NO_VALUE}. */
    long venueCode();

    /** How long the venue asked us to wait, or {@link #NO_VALUE}. */
    long retryAfterMs();

    /** What went wrong; empty when the request was accepted. */
    CharSequence message();

    /** The exception behind a local failure, if there was one. */
    @Nullable
    Throwable cause();

    /** The venue's result or error as it arrived, from position to limit. Read-only; empty if none arrived. */
    ByteBuffer payload();

    /** Copies an accepted reply about an order, so that it can leave the callback. This allocates. */
    OrderAck toAck();
}

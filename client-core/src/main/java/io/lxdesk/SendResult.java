package io.lxdesk;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Whether the client took a request. If not, nothing was sent and the handler will not be called. The everyday results
 * are the constants here and allocate nothing. Immutable; any thread may use one.
 */
public final class SendResult {
    /** The handler will be called exactly once. */
    public static final SendResult TAKEN = new SendResult(null, "taken");

    /** Too many requests are in flight, or the sockets are not draining. Try again after some replies. */
    public static final SendResult BACK_PRESSURED =
            refused(ErrorCode.BACK_PRESSURE, "too many requests are in flight, or the venue is not reading");

    /** No connection is ready. Requests are never held for later. */
    public static final SendResult NOT_CONNECTED = refused(ErrorCode.CONNECTION_FAILED, "no connection is ready");

    /** There is no live pre-signed order to fire. */
    public static final SendResult MISS = refused(ErrorCode.NOT_PRESIGNED, "no live pre-signed order");

    public static final SendResult CLOSED = refused(ErrorCode.CLIENT_CLOSED, "the client is closed");

    private final @Nullable ErrorCode code;
    private final String reason;

    private SendResult(@Nullable ErrorCode code, String reason) {
        this.code = code;
        this.reason = reason;
    }

    public static SendResult refused(ErrorCode code, String reason) {
        return new SendResult(requireNonNull(code), reason);
    }

    public boolean isTaken() {
        return code == null;
    }

    /** Null exactly when the request was taken. */
    public @Nullable ErrorCode code() {
        return code;
    }

    public String reason() {
        return reason;
    }

    /** This refusal as an exception. */
    public LxException toException() {
        return new LxException(requireNonNull(code, "a taken request is not a failure"), reason);
    }

    @Override
    public String toString() {
        return code == null ? reason : code + ": " + reason;
    }
}

package io.lxdesk;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A request or a connection failed. Look at {@link #outcome()} before sending anything again. Immutable. */
public final class LxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Instant time = Instant.now();
    private final ErrorCode code;
    private final Outcome outcome;
    private final @Nullable Integer venueCode;
    private final @Nullable Duration retryAfter;
    private final @Nullable String clientOrderId;

    /** A failure before anything was sent. Wallets and gates fail their futures with this. */
    public LxException(ErrorCode code, String message) {
        this(code, message, null);
    }

    /** A failure before anything was sent, with its cause. */
    public LxException(ErrorCode code, String message, @Nullable Throwable cause) {
        this(code, message, cause, null);
    }

    /** A failure before anything was sent, which may pass after a wait. */
    public LxException(ErrorCode code, String message, @Nullable Throwable cause, @Nullable Duration retryAfter) {
        super(message, cause);
        this.code = code;
        this.outcome = Outcome.REFUSED;
        this.venueCode = null;
        this.retryAfter = retryAfter;
        this.clientOrderId = null;
    }

    /** Copies a reply that is not {@link Outcome#ACCEPTED}, so that it can leave the callback. */
    public LxException(Reply reply) {
        super(reply.message().toString(), reply.cause());
        this.code = requireNonNull(reply.errorCode(), "an accepted reply is not a failure");
        this.outcome = reply.outcome();
        this.venueCode = reply.venueCode() == Reply.NO_VALUE ? null : (int) reply.venueCode();
        this.retryAfter = reply.retryAfterMs() == Reply.NO_VALUE ? null : Duration.ofMillis(reply.retryAfterMs());
        this.clientOrderId =
                reply.clientOrderId().isEmpty() ? null : reply.clientOrderId().toString();
    }

    public ErrorCode code() {
        return code;
    }

    /** Never {@link Outcome#ACCEPTED}. */
    public Outcome outcome() {
        return outcome;
    }

    /** The venue's own error code, if it sent one. */
    public OptionalInt venueCode() {
        return venueCode == null ? OptionalInt.empty() : OptionalInt.of(venueCode);
    }

    /** How long the venue or the rate budget asks us to wait, if either does. */
    public Optional<Duration> retryAfter() {
        return Optional.ofNullable(retryAfter);
    }

    /** The id to ask the venue about. Always present when an order's outcome is unknown. */
    public Optional<String> clientOrderId() {
        return Optional.ofNullable(clientOrderId);
    }

    /** When it happened, by the system's clock. */
    public Instant time() {
        return time;
    }
}

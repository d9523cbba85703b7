package io.lxdesk.sandbox.internal.venue;

/** Why an order ended. */
public enum EndReason {
    FILLED,
    USER_CANCELLED,
    POST_ONLY_WOULD_TAKE,
    INSUFFICIENT_BALANCE,
    IOC_INCOMPLETE,
    FOK_INCOMPLETE,
    GTD_EXPIRED;

    OrderStatus status() {
        return switch (this) {
            case FILLED -> OrderStatus.FILLED;
            case GTD_EXPIRED -> OrderStatus.EXPIRED;
            default -> OrderStatus.CANCELLED;
        };
    }
}

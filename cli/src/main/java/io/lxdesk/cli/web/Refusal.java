package io.lxdesk.cli.web;

import org.jspecify.annotations.Nullable;

/** Ends a call with an HTTP status and a sentence for the person at the page. */
final class Refusal extends RuntimeException {
    static final int BAD_INPUT = 400;
    static final int NOT_LOGGED_IN = 401;
    static final int FORBIDDEN = 403;
    static final int NOT_FOUND = 404;
    static final int WRONG_METHOD = 405;
    static final int CONFLICT = 409;
    static final int TOO_LARGE = 413;
    static final int NOT_JSON = 415;
    static final int TOO_MANY = 429;
    static final int UNAVAILABLE = 503;
    private static final long serialVersionUID = 1;

    final int status;

    Refusal(int status, @Nullable String message) {
        super(message, null, false, false);
        this.status = status;
    }
}

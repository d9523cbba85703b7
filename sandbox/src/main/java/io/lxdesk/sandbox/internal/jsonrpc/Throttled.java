package io.lxdesk.sandbox.internal.jsonrpc;

import java.time.Duration;

/** A request is over the rate limit. Apart from {@link RpcError} because its reply carries data. */
final class Throttled extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final Duration retryAfter;

    Throttled(Duration retryAfter) {
        super(null, null, false, false);
        this.retryAfter = retryAfter;
    }

    Duration retryAfter() {
        return retryAfter;
    }
}

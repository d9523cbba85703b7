package io.lxdesk.sandbox.internal.auth;

import java.math.BigInteger;

/** One connection's standing. It outlasts the socket, for requests that are executed after it has closed. */
public final class Login {
    private final Logins logins;
    private long validUntilMs = Long.MIN_VALUE;
    private boolean holdsPlace;
    private boolean closed;

    Login(Logins logins) {
        this.logins = logins;
    }

    public boolean isValid() {
        return validUntilMs == Long.MAX_VALUE || logins.nowMs() < validUntilMs;
    }

    public void withHmac(String key, BigInteger timestampMs, String signature) {
        logins.checkHmac(key, timestampMs, signature);
        grant(Long.MAX_VALUE);
    }

    public void close() {
        closed = true;
        if (holdsPlace) {
            holdsPlace = false;
            logins.freePlace();
        }
    }

    private void grant(long untilMs) {
        if (!holdsPlace && !closed) {
            logins.takePlace();
            holdsPlace = true;
        }
        validUntilMs = untilMs;
    }
}

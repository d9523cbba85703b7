package io.lxdesk.internal;

import io.lxdesk.Credentials;
import io.lxdesk.spi.Dialect;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The credentials in force, and what they need: a signature on each request, or a warning. Any thread may use it. */
final class Login {
    private static final long WARNING_MS = TimeUnit.MINUTES.toMillis(1);
    private static final long REPEAT_MS = TimeUnit.SECONDS.toMillis(10);
    private static final long SHORTEST_PAUSE_MS = TimeUnit.SECONDS.toMillis(1);

    private final Settings settings;
    private final Dialect dialect;
    private final Listeners listeners;
    private volatile @Nullable Credentials current;

    // The first I/O thread's.
    private @Nullable Credentials warnedOf;
    private long warnedAtNs;

    Login(Settings settings, Dialect dialect, Listeners listeners) {
        this.settings = settings;
        this.dialect = dialect;
        this.listeners = listeners;
        this.current = settings.credentials;
    }

    @Nullable
    Credentials current() {
        return current;
    }

    void set(Credentials credentials) {
        current = credentials;
    }

    /** Completes the call's request with its id and, if the credentials sign requests, their signature. */
    void seal(Call call) {
        seal(call, current);
    }

    void seal(Call call, @Nullable Credentials credentials) {
        dialect.seal(call.id, call.wire);
        if (credentials instanceof Credentials.Ed25519 key) {
            dialect.signRequest(key, settings.wallClock.millis(), call.wire);
        }
    }

    /** How long they have left, which is for ever unless they are a token with an expiry. */
    long remainingMs(@Nullable Credentials credentials) {
        return credentials instanceof Credentials.Jwt jwt && jwt.expiry().isPresent()
                ? jwt.expiry().orElseThrow().toEpochMilli() - settings.wallClock.millis()
                : Long.MAX_VALUE;
    }

    void tick(long nowNs) {
        Credentials credentials = current;
        long remainingMs = remainingMs(credentials);
        if (remainingMs > WARNING_MS) {
            return;
        }
        // Warning at once of a new token that is short-lived too would have the listener fetch tokens without pause.
        long pauseMs = Objects.equals(credentials, warnedOf)
                ? REPEAT_MS
                : Math.max(SHORTEST_PAUSE_MS, Math.min(remainingMs, REPEAT_MS));
        if (warnedOf == null || nowNs - warnedAtNs >= TimeUnit.MILLISECONDS.toNanos(pauseMs)) {
            warnedOf = credentials;
            warnedAtNs = nowNs;
            listeners.tokenExpiring(Duration.ofMillis(Math.max(0, remainingMs)));
        }
    }
}

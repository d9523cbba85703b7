package io.lxdesk.cli.web;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Who is logged in. The page presents a bearer token and not a cookie, since a browser sends localhost's cookies to
 * every port. Any thread may call it.
 */
final class Sessions {
    static final Duration IDLE = Duration.ofMinutes(30);
    static final Duration LIFETIME = Duration.ofHours(12);
    static final int MAX_PER_NAME = 32;

    private final Tokens<Session> open = new Tokens<>(MAX_PER_NAME, Session::name);
    private final Users users;
    private final InstantSource clock;

    private record Session(String name, String password, Instant began, AtomicReference<Instant> used) {
        boolean isOver(Instant now) {
            return !now.isBefore(began.plus(LIFETIME))
                    || !now.isBefore(Objects.requireNonNull(used.get()).plus(IDLE));
        }
    }

    Sessions(Users users, InstantSource clock) {
        this.users = users;
        this.clock = clock;
    }

    String begin(User user) {
        Instant now = clock.instant();
        open.dropAll(session -> session.isOver(now));
        return open.issue(new Session(user.name(), user.password().stored(), now, new AtomicReference<>(now)));
    }

    /**
     * The user as the list has them now. A removal or a new password ends the session.
     *
     * @param isUse false for a call that the page made by itself, which must not keep an empty chair logged in
     */
    Optional<User> user(String token, boolean isUse) {
        Instant now = clock.instant();
        Optional<Session> session = open.find(token).filter(found -> !found.isOver(now));
        Optional<User> user = session.flatMap(found -> users.find(found.name())
                .filter(listed -> listed.password().stored().equals(found.password())));
        if (user.isEmpty()) {
            end(token);
        } else if (isUse) {
            session.orElseThrow().used().set(now);
        }
        return user;
    }

    void end(String token) {
        open.take(token);
    }
}

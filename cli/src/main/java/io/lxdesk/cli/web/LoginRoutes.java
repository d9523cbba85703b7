package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/** Logging in and out. */
final class LoginRoutes {
    private static final int MAX_NAME = 65;
    // Each check takes a core and 19 MiB, and the desk may be trading on this machine.
    private static final int MAX_WAITING = 8;

    private final Users users;
    private final Sessions sessions;
    private final Throttle throttle;
    private final ObjectNode about;
    private final Consumer<String> log;
    private final PasswordHash decoy = PasswordHash.decoy();
    private final Semaphore waiting = new Semaphore(MAX_WAITING);

    /** The page is told {@code about} once somebody has logged in. */
    LoginRoutes(Users users, Sessions sessions, Throttle throttle, ObjectNode about, Consumer<String> log) {
        this.users = users;
        this.sessions = sessions;
        this.throttle = throttle;
        this.about = about;
        this.log = log;
    }

    List<Route> routes() {
        return List.of(
                new Route("POST", "/api/login", null, this::logIn),
                Route.get("/api/session", Role.VIEWER, call -> describe(call.user())),
                Route.post("/api/logout", Role.VIEWER, call -> {
                    sessions.end(call.token());
                    return Call.object();
                }));
    }

    private JsonNode logIn(Call call) {
        String typed = call.text("name").strip();
        String name = typed.substring(0, Math.min(typed.length(), MAX_NAME));
        String password = call.text("password");
        Optional<User> user = users.find(name);
        if (!waiting.tryAcquire()) {
            throw new Refusal(Refusal.TOO_MANY, "too many logins at once; try again");
        }
        try {
            Duration wait = throttle.attempt(name, user.isPresent());
            if (!wait.isZero()) {
                long seconds = wait.plusNanos(999_999_999).toSeconds();
                call.exchange.getResponseHeaders().set("Retry-After", Long.toString(seconds));
                throw new Refusal(Refusal.TOO_MANY, "too many failed tries; wait " + seconds + " s");
            }
            if (!matches(user.map(User::password).orElse(decoy), password) || user.isEmpty()) {
                // An unknown name is not logged, since it may be a password in the wrong box.
                log.accept("a login failed for " + user.map(User::name).orElse("an unknown name"));
                throw new Refusal(Refusal.NOT_LOGGED_IN, "the name or the password is wrong");
            }
        } finally {
            waiting.release();
        }
        throttle.succeeded(name);
        log.accept(name + " logged in");
        return describe(user.get()).put("token", sessions.begin(user.get()));
    }

    private synchronized boolean matches(PasswordHash hash, String password) {
        return hash.matches(password);
    }

    private ObjectNode describe(User user) {
        ObjectNode json = about.deepCopy().put("name", user.name());
        user.roleWords().forEach(json.putArray("roles")::add);
        return json;
    }
}

package io.lxdesk.cli.web;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import io.lxdesk.LxException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Consumer;

/** The one way to a route: past the guard, the login and the role. Any thread may call it. */
final class Dispatcher {
    private final List<Route> routes;
    private final Sessions sessions;
    private final Consumer<String> log;

    Dispatcher(List<Route> routes, Sessions sessions, Consumer<String> log) {
        this.routes = List.copyOf(routes);
        this.sessions = sessions;
        this.log = log;
    }

    /** An exception that leaves this method drops the connection, which is how a broken download is told. */
    void answer(Call call) throws IOException {
        HttpExchange exchange = call.exchange;
        Guard.protect(exchange.getResponseHeaders());
        try {
            Guard.check(call);
            route(call);
        } catch (RuntimeException e) {
            if (exchange.getResponseCode() != -1) {
                throw e;
            }
            Refusal refusal = explain(call, e);
            call.send(refusal.status, Call.object().put("error", refusal.getMessage()));
        }
    }

    private void route(Call call) throws IOException {
        List<Route> here = routes.stream()
                .filter(route -> route.path().equals(call.path()))
                .toList();
        if (here.isEmpty()) {
            Assets.serve(call);
            return;
        }
        Route route = here.stream()
                .filter(one -> one.method().equals(call.method()))
                .findFirst()
                .orElseThrow(() -> new Refusal(
                        Refusal.WRONG_METHOD,
                        "that address takes " + here.get(0).method()));
        Role role = route.role();
        if (role != null) {
            User user = sessions.user(call.token(), call.header("Lxdesk-Poll").isEmpty())
                    .orElseThrow(() -> new Refusal(Refusal.NOT_LOGGED_IN, "log in first"));
            if (!user.roles().contains(role)) {
                throw new Refusal(Refusal.FORBIDDEN, "that takes the " + role.word() + " role");
            }
            call.user(user);
        }
        JsonNode answer = route.handler().answer(call);
        if (answer != null) {
            call.send(200, answer);
        }
    }

    private Refusal explain(Call call, RuntimeException failure) {
        if (failure instanceof Refusal refusal) {
            return refusal;
        }
        if (failure instanceof IllegalArgumentException) {
            return new Refusal(Refusal.BAD_INPUT, failure.getMessage());
        }
        if (failure instanceof LxException) {
            return new Refusal(Refusal.CONFLICT, failure.getMessage());
        }
        if (failure instanceof UncheckedIOException) {
            return new Refusal(Refusal.UNAVAILABLE, failure.getMessage());
        }
        log.accept("warning: " + call.method() + " " + call.path() + " failed: " + failure);
        return new Refusal(500, "the console failed; its terminal says why");
    }
}

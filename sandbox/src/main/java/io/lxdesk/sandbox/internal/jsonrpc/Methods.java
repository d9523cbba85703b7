package io.lxdesk.sandbox.internal.jsonrpc;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.sandbox.internal.auth.Login;
import io.lxdesk.sandbox.internal.engine.Engine;
import io.lxdesk.sandbox.internal.server.Outlet;

/** The {@code lx_*} methods of one connection: which there are, who may call them, and the public ones. */
final class Methods {
    private static final int MAX_DEPTH = 500;

    private final Engine engine;
    private final int connection;
    private final Login login;
    private final AccountMethods account;
    private final StreamMethods streams;

    Methods(Engine engine, int connection, Outlet outlet) {
        this.engine = engine;
        this.connection = connection;
        this.login = engine.logins().open();
        this.account = new AccountMethods(engine.exchange(), engine.verifier(), connection);
        this.streams = new StreamMethods(engine, new Notifier(outlet), this::requireLogin);
    }

    JsonNode call(String method, Params params) {
        return switch (method) {
            case "lx_authenticate" -> authenticate(params);
            case "lx_ping" -> ping(params);
            case "lx_getMarkets" -> markets(params);
            case "lx_getOrderBook" -> book(params);
            case "lx_subscribe" -> streams.subscribe(params);
            case "lx_unsubscribe" -> streams.unsubscribe(params);
            case "lx_placeOrder" -> account().place(params);
            case "lx_amendOrder" -> account().amend(params);
            case "lx_cancelOrder" -> account().cancel(params);
            case "lx_cancelAllOrders" -> account().cancelAll(params);
            case "lx_getOrder" -> account().order(params);
            case "lx_getOrders" -> account().orders(params);
            case "lx_getBalances" -> account().balances(params);
            case "lx_getPositions" -> account().positions(params);
            default -> throw new RpcError(RpcError.METHOD_NOT_FOUND, "no such method: " + method);
        };
    }

    void closed() {
        login.close();
        streams.closed();
    }

    private AccountMethods account() {
        requireLogin();
        return account;
    }

    private void requireLogin() {
        if (!login.isValid()) {
            throw new RpcError(RpcError.LOGIN_NEEDED, "log in with lx_authenticate first");
        }
    }

    private JsonNode authenticate(Params params) {
        params.allowOnly("apiKey", "timestamp", "signature");
        login.withHmac(params.text("apiKey"), params.uint256("timestamp"), params.text("signature"));
        return Results.object().put("sessionId", "sandbox-" + connection);
    }

    private JsonNode ping(Params params) {
        params.allowOnly();
        return Results.object().put("timestamp", engine.clock().millis());
    }

    private JsonNode markets(Params params) {
        params.allowOnly();
        return Results.markets(engine.exchange().markets());
    }

    private JsonNode book(Params params) {
        params.allowOnly("market", "depth");
        int depth = params.integer("depth", 20, 1, MAX_DEPTH);
        return Results.book(
                engine.exchange().book(params.text("market")),
                depth,
                engine.clock().millis());
    }
}

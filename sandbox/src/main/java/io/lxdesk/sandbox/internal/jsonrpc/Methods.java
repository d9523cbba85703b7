package io.lxdesk.sandbox.internal.jsonrpc;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.sandbox.internal.auth.Logins;
import io.lxdesk.sandbox.internal.auth.OrderVerifier;
import io.lxdesk.sandbox.internal.venue.Exchange;
import java.time.Clock;

/** The {@code lx_*} methods. */
final class Methods {

    private static final int MAX_ROWS = 500;

    private final Exchange exchange;
    private final Logins logins;
    private final OrderVerifier verifier;
    private final Clock clock;

    Methods(Exchange exchange, Logins logins, OrderVerifier verifier, Clock clock) {
        this.exchange = exchange;
        this.logins = logins;
        this.verifier = verifier;
        this.clock = clock;
    }

    JsonNode call(int connection, String method, Params params) {
        return switch (method) {
            case "lx_authenticate" -> authenticate(connection, params);
            case "lx_ping" -> ping(params);
            case "lx_getMarkets" -> markets(params);
            case "lx_getOrderBook" -> book(params);
            case "lx_placeOrder" -> account(connection).place(params);
            case "lx_amendOrder" -> account(connection).amend(params);
            case "lx_cancelOrder" -> account(connection).cancel(params);
            case "lx_cancelAllOrders" -> account(connection).cancelAll(params);
            case "lx_getOrder" -> account(connection).order(params);
            case "lx_getOrders" -> account(connection).orders(params);
            case "lx_getBalances" -> account(connection).balances(params);
            case "lx_getPositions" -> account(connection).positions(params);
            default -> throw new RpcError(RpcError.METHOD_NOT_FOUND, "no such method: " + method);
        };
    }

    private AccountMethods account(int connection) {
        if (!logins.isLoggedIn(connection)) {
            throw new RpcError(RpcError.LOGIN_NEEDED, "log in with lx_authenticate first");
        }
        return new AccountMethods(exchange, verifier, connection);
    }

    private JsonNode authenticate(int connection, Params params) {
        params.allowOnly("apiKey", "timestamp", "signature");
        logins.logIn(connection, params.text("apiKey"), params.uint256("timestamp"), params.text("signature"));
        return Results.object().put("sessionId", "sandbox-" + connection);
    }

    private JsonNode ping(Params params) {
        params.allowOnly();
        return Results.object().put("timestamp", clock.millis());
    }

    private JsonNode markets(Params params) {
        params.allowOnly();
        return Results.markets(exchange.markets());
    }

    private JsonNode book(Params params) {
        params.allowOnly("market", "depth");
        int depth = params.integer("depth", 20, 1, MAX_ROWS);
        return Results.book(exchange.book(params.text("market")), depth, clock.millis());
    }
}

package io.lxdesk.sandbox.internal.jsonrpc;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.sandbox.internal.auth.Logins;
import io.lxdesk.sandbox.internal.auth.OrderSignature;
import io.lxdesk.sandbox.internal.auth.OrderVerifier;
import io.lxdesk.sandbox.internal.venue.Account;
import io.lxdesk.sandbox.internal.venue.Exchange;
import io.lxdesk.sandbox.internal.venue.Funds;
import io.lxdesk.sandbox.internal.venue.Order;
import io.lxdesk.sandbox.internal.venue.OrderTerms;
import io.lxdesk.sandbox.internal.venue.Origin;
import io.lxdesk.sandbox.internal.venue.Refusal;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The {@code lx_*} methods. */
final class Methods {
    // LX's whole list, so that a filter may name a status that never occurs here.
    private static final Set<String> STATUSES =
            Set.of("pending", "open", "partially_filled", "filled", "cancelled", "rejected", "expired");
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
            case "lx_placeOrder" -> place(account(connection), connection, params);
            case "lx_cancelOrder" -> cancel(account(connection), params);
            case "lx_getOrder" -> Results.orderWithFills(find(account(connection), params));
            case "lx_getOrders" -> orders(account(connection), params);
            case "lx_getBalances" -> balances(account(connection).funds(), params);
            default -> throw new RpcError(RpcError.METHOD_NOT_FOUND, "no such method: " + method);
        };
    }

    private Account account(int connection) {
        if (!logins.isLoggedIn(connection)) {
            throw new RpcError(RpcError.LOGIN_NEEDED, "log in with lx_authenticate first");
        }
        return exchange.trader();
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

    private JsonNode place(Account account, int connection, Params params) {
        OrderTerms terms = OrderReader.terms(params);
        Optional<OrderSignature> signature = OrderReader.signature(params);
        signature.ifPresentOrElse(signed -> verifier.admit(terms, signed), verifier::admitUnsigned);
        String nonce = signature.map(signed -> signed.nonce().toString()).orElse("");
        return Results.order(exchange.place(account, terms, new Origin(connection, nonce)));
    }

    private JsonNode cancel(Account account, Params params) {
        Order order = find(account, params);
        exchange.cancel(order);
        return Results.order(order);
    }

    private Order find(Account account, Params params) {
        params.allowOnly("orderId", "clientOrderId", "market");
        Optional<String> orderId = params.optionalText("orderId");
        Optional<String> clientId = params.optionalText("clientOrderId");
        Optional<String> symbol = symbol(params);
        if (orderId.isEmpty() && (clientId.isEmpty() || symbol.isEmpty())) {
            throw Params.invalid("give orderId, or clientOrderId with market");
        }
        String id = orderId.orElseGet(clientId::orElseThrow);
        return (orderId.isPresent()
                        ? account.orders().byId(id)
                        : account.orders().byClientId(id))
                .filter(order -> agrees(clientId, order.terms().clientOrderId()))
                .filter(order -> agrees(symbol, order.terms().symbol()))
                .orElseThrow(() -> new Refusal(Refusal.Reason.NO_SUCH_ORDER, "no such order: " + id));
    }

    private JsonNode orders(Account account, Params params) {
        params.allowOnly("market", "status", "limit", "offset");
        Optional<String> symbol = symbol(params);
        Set<String> statuses = Set.copyOf(params.texts("status"));
        for (String status : statuses) {
            if (!STATUSES.contains(status)) {
                throw Params.invalid("unknown status " + status);
            }
        }
        int limit = params.integer("limit", 100, 1, MAX_ROWS);
        int offset = params.integer("offset", 0, 0, Integer.MAX_VALUE);
        List<Order> orders = account.orders()
                .oldestFirst()
                .filter(order -> agrees(symbol, order.terms().symbol()))
                .filter(order -> statuses.isEmpty() || statuses.contains(Results.name(order.status())))
                .toList();
        return Results.page(orders, offset, limit);
    }

    private static JsonNode balances(Funds funds, Params params) {
        params.allowOnly("assets", "hideZero");
        List<String> asked = params.texts("assets");
        boolean hideZero = params.flag("hideZero");
        List<String> assets = funds.assets().stream()
                .filter(asset -> asked.isEmpty() || asked.contains(asset))
                .filter(asset -> !hideZero || funds.total(asset).signum() != 0)
                .toList();
        return Results.balances(funds, assets);
    }

    /** The optional market filter. A market that is not listed is an error, not an empty answer. */
    private Optional<String> symbol(Params params) {
        return params.optionalText("market")
                .map(name -> exchange.book(name).market().symbol());
    }

    private static boolean agrees(Optional<String> filter, String value) {
        return filter.isEmpty() || filter.get().equals(value);
    }
}

package io.lxdesk.sandbox.internal.jsonrpc;

import io.lxdesk.sandbox.internal.auth.OrderSignature;
import io.lxdesk.sandbox.internal.venue.OrderTerms;
import io.lxdesk.sandbox.internal.venue.OrderType;
import io.lxdesk.sandbox.internal.venue.Side;
import io.lxdesk.sandbox.internal.venue.TimeInForce;
import java.math.BigDecimal;
import java.util.Optional;

/** Reads the parameters of {@code lx_placeOrder}. */
final class OrderReader {
    private OrderReader() {}

    static OrderTerms terms(Params params) {
        params.allowOnly(
                "market",
                "side",
                "type",
                "quantity",
                "price",
                "stopPrice",
                "timeInForce",
                "expiresAt",
                "postOnly",
                "reduceOnly",
                "clientOrderId",
                "nonce",
                "expiry",
                "signature");
        OrderType type = type(params.text("type"));
        TimeInForce timeInForce = timeInForce(params.optionalText("timeInForce").orElse("GTC"));
        if (params.has("stopPrice") && !type.hasStop()) {
            throw new RpcError(RpcError.BAD_ORDER, "stopPrice needs the type stop_limit or stop_market");
        }
        boolean priced = type.hasLimit() || params.has("price");
        return new OrderTerms(
                params.text("market"),
                side(params.text("side")),
                type,
                priced ? params.amount("price", RpcError.BAD_PRICE) : BigDecimal.ZERO,
                params.amount("quantity", RpcError.BAD_QUANTITY),
                timeInForce,
                params.flag("postOnly"),
                params.optionalText("clientOrderId").orElse(""),
                type.hasStop() ? params.amount("stopPrice", RpcError.BAD_PRICE) : BigDecimal.ZERO,
                params.unixMs("expiresAt"),
                params.flag("reduceOnly"));
    }

    static Optional<OrderSignature> signature(Params params) {
        if (!params.has("nonce") && !params.has("expiry") && !params.has("signature")) {
            return Optional.empty();
        }
        return Optional.of(
                new OrderSignature(params.uint256("nonce"), params.uint256("expiry"), params.text("signature")));
    }

    static Side side(String name) {
        return switch (name) {
            case "buy" -> Side.BUY;
            case "sell" -> Side.SELL;
            default -> throw new RpcError(RpcError.BAD_SIDE, "side must be buy or sell, not " + name);
        };
    }

    private static OrderType type(String name) {
        return switch (name) {
            case "limit" -> OrderType.LIMIT;
            case "market" -> OrderType.MARKET;
            case "stop_limit" -> OrderType.STOP_LIMIT;
            case "stop_market" -> OrderType.STOP_MARKET;
            default ->
                throw new RpcError(
                        RpcError.BAD_TYPE, "type must be limit, market, stop_limit or stop_market, not " + name);
        };
    }

    private static TimeInForce timeInForce(String name) {
        return switch (name) {
            case "GTC" -> TimeInForce.GTC;
            case "GTD" -> TimeInForce.GTD;
            case "IOC" -> TimeInForce.IOC;
            case "FOK" -> TimeInForce.FOK;
            default ->
                throw new RpcError(RpcError.BAD_TIME_IN_FORCE, "timeInForce must be GTC, GTD, IOC or FOK, not " + name);
        };
    }
}

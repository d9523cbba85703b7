package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lxdesk.Credentials;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import io.lxdesk.Side;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.WireBuffer;
import java.util.HexFormat;

/** Writes requests. Each stops after its parameters, and {@link #seal} ends it with the id. */
public final class JsonRpcRequests {
    private static final byte[] METHOD = ascii("{'jsonrpc':'2.0','method':");
    private static final byte[] PLACE = ascii("{'jsonrpc':'2.0','method':'lx_placeOrder','params':{'market':");
    private static final byte[] PARAMS = ascii(",'params':");
    private static final byte[] MARKET = ascii("{'market':");
    private static final byte[] BUY = ascii(",'side':'buy'");
    private static final byte[] SELL = ascii(",'side':'sell'");
    private static final byte[] LIMIT_AT = ascii(",'type':'limit','price':");
    private static final byte[] AT_MARKET = ascii(",'type':'market'");
    private static final byte[] QUANTITY = ascii(",'quantity':");
    private static final byte[] GTC = ascii(",'timeInForce':'GTC'");
    private static final byte[] IOC = ascii(",'timeInForce':'IOC'");
    private static final byte[] FOK = ascii(",'timeInForce':'FOK'");
    private static final byte[] CLIENT_ORDER_ID = ascii(",'clientOrderId':");
    private static final byte[] ORDER_ID = ascii("{'orderId':");
    private static final byte[] ID = ascii(",'id':");

    private JsonRpcRequests() {}

    public static void place(Order order, CharSequence clientOrderId, WireBuffer out) {
        orderMembers(order, clientOrderId, out);
        out.putByte('}');
    }

    public static void signedPlace(
            OrderMessage message, Signature signature, CharSequence clientOrderId, WireBuffer out) {
        orderMembers(message.order(), clientOrderId, out);
        out.putUtf8(",\"nonce\":\"" + message.nonce() + "\",\"expiry\":" + message.expiryMs() + ",\"signature\":\""
                + signature.toHex() + "\"}");
    }

    private static void orderMembers(Order order, CharSequence clientOrderId, WireBuffer out) {
        JsonOutput.string(order.symbol(), out.put(PLACE));
        out.put(order.side() == Side.BUY ? BUY : SELL);
        switch (order.type()) {
            case LIMIT -> JsonOutput.amount(order.priceUnits(), out.put(LIMIT_AT));
            case MARKET -> out.put(AT_MARKET);
        }
        JsonOutput.amount(order.quantityUnits(), out.put(QUANTITY));
        out.put(
                switch (order.timeInForce()) {
                    case GTC -> GTC;
                    case IOC -> IOC;
                    case FOK -> FOK;
                });
        JsonOutput.string(clientOrderId, out.put(CLIENT_ORDER_ID));
    }

    /** LX documents the market only beside a client order id. */
    public static void about(String method, OrderRef order, WireBuffer out) {
        begin(method, out);
        if (order.isClientOrderId()) {
            JsonOutput.string(order.symbol(), out.put(MARKET));
            out.put(CLIENT_ORDER_ID);
        } else {
            out.put(ORDER_ID);
        }
        JsonOutput.string(order.id(), out);
        out.putByte('}');
    }

    public static void login(Credentials credentials, long nowMs, WireBuffer out) {
        byte[] signature = credentials.hmacSha256((nowMs + "websocket_connect").getBytes(US_ASCII));
        begin("lx_authenticate", out);
        JsonOutput.string(credentials.apiKey(), out.putUtf8("{\"apiKey\":"));
        out.putUtf8(
                ",\"timestamp\":" + nowMs + ",\"signature\":\"" + HexFormat.of().formatHex(signature) + "\"}");
    }

    public static void raw(String method, String paramsJson, WireBuffer out) {
        begin(method, out);
        out.putUtf8(paramsJson);
    }

    public static void seal(long requestId, WireBuffer out) {
        JsonOutput.number(requestId, out.put(ID));
        out.putByte('}');
    }

    private static void begin(String method, WireBuffer out) {
        JsonOutput.string(method, out.put(METHOD));
        out.put(PARAMS);
    }

    private static byte[] ascii(String singleQuoted) {
        return singleQuoted.replace('\'', '"').getBytes(US_ASCII);
    }
}

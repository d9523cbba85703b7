package io.lxdesk;

/** Names an order at the venue, by its id or by ours. Immutable; any thread may use one. */
public final class OrderRef {
    private final String symbol;
    private final String id;
    private final boolean clientOrderId;

    private OrderRef(String symbol, String id, boolean clientOrderId) {
        this.symbol = Order.checkText("symbol", symbol);
        this.id = Order.checkText("order id", id);
        this.clientOrderId = clientOrderId;
    }

    /** By the venue's id. The symbol routes the request, and some venues number orders per market. */
    public static OrderRef byOrderId(String symbol, String orderId) {
        return new OrderRef(symbol, orderId, false);
    }

    /** By the id that the order was sent with, which is known even when no reply came. */
    public static OrderRef byClientOrderId(String symbol, String clientOrderId) {
        return new OrderRef(symbol, clientOrderId, true);
    }

    public String symbol() {
        return symbol;
    }

    public String id() {
        return id;
    }

    public boolean isClientOrderId() {
        return clientOrderId;
    }

    @Override
    public String toString() {
        return symbol + (clientOrderId ? " client order " : " order ") + id;
    }
}

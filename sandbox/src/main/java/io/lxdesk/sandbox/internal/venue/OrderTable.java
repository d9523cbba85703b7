package io.lxdesk.sandbox.internal.venue;

import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One account's open orders, and the most recently finished ones. */
public final class OrderTable {
    static final int MAX_OPEN = 100_000;
    static final int MAX_FINISHED = 100_000;
    private static final int MAX_CLIENT_ID_LENGTH = 36;

    private final String idPrefix;
    private final Map<String, Order> byId = new LinkedHashMap<>();
    private final Map<String, Order> byClientId = new HashMap<>();
    private final ArrayDeque<Order> finished = new ArrayDeque<>();
    private long lastId;

    OrderTable(String idPrefix) {
        this.idPrefix = idPrefix;
    }

    public Optional<Order> byId(String orderId) {
        return Optional.ofNullable(byId.get(orderId));
    }

    public Optional<Order> byClientId(String clientOrderId) {
        return Optional.ofNullable(byClientId.get(clientOrderId));
    }

    public Stream<Order> oldestFirst() {
        return byId.values().stream();
    }

    void checkAdmissible(OrderTerms terms) {
        String clientId = terms.clientOrderId();
        if (clientId.codePointCount(0, clientId.length()) > MAX_CLIENT_ID_LENGTH) {
            throw new Refusal(Reason.BAD_ORDER, "clientOrderId is over " + MAX_CLIENT_ID_LENGTH + " characters");
        }
        if (byClientId.containsKey(clientId)) {
            throw new Refusal(Reason.BAD_ORDER, "clientOrderId " + clientId + " is already used");
        }
        if (terms.mayRest() && byId.size() - finished.size() >= MAX_OPEN) {
            throw new Refusal(Reason.BAD_ORDER, "the account already has " + MAX_OPEN + " open orders");
        }
    }

    String nextId() {
        lastId++;
        return idPrefix + lastId;
    }

    void add(Order order) {
        byId.put(order.id(), order);
        if (!order.terms().clientOrderId().isEmpty()) {
            byClientId.put(order.terms().clientOrderId(), order);
        }
    }

    void retire(Order order) {
        if (finished.size() == MAX_FINISHED) {
            Order forgotten = finished.removeFirst();
            byId.remove(forgotten.id());
            byClientId.remove(forgotten.terms().clientOrderId());
        }
        finished.addLast(order);
    }
}

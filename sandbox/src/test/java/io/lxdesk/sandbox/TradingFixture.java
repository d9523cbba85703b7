package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A sandbox on a clock that stands still, with the empty market SOL-USD, and a peer that is logged in. */
abstract class TradingFixture {
    static final BigDecimal OPENING = new BigDecimal("1000000000");

    final MovingClock clock = new MovingClock();
    Sandbox sandbox;
    Peer peer;

    @BeforeEach
    void start() throws IOException {
        sandbox = configure(Sandbox.builder().clock(clock).market("SOL-USD", "0.001", "0.1"))
                .start();
        peer = Peer.loggedIn(sandbox);
    }

    @AfterEach
    void stop() throws IOException {
        sandbox.close();
        peer.close();
    }

    Sandbox.Builder configure(Sandbox.Builder builder) {
        return builder;
    }

    JsonNode order(ObjectNode key) throws IOException {
        return result(peer.call("lx_getOrder", key));
    }

    String status(ObjectNode key) throws IOException {
        return order(key).get("status").textValue();
    }

    /** Places an order that must be accepted, and returns the parameters that name it. */
    ObjectNode accepted(ObjectNode order) throws IOException {
        return params().put("orderId", result(peer.place(order)).get("orderId").textValue());
    }

    BigDecimal change(String asset) {
        return sandbox.available(asset).subtract(OPENING);
    }

    JsonNode book(String symbol) throws IOException {
        return result(peer.call("lx_getOrderBook", params().put("market", symbol)));
    }
}

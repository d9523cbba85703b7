package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class RateLimitTest extends TradingFixture {
    @Override
    Sandbox.Builder configure(Sandbox.Builder builder) {
        return builder.rateLimit(3);
    }

    @Test
    void placeAmendAndCancelShareASlidingSecondOverAllConnections() throws IOException {
        ObjectNode bid = limit("SOL-USD", "buy", "1", "1");
        try (Peer other = Peer.loggedIn(sandbox)) {
            ObjectNode key = accepted(bid);
            clock.advance(400);
            result(other.call("lx_amendOrder", key.deepCopy().put("price", "2")));
            result(peer.call("lx_cancelOrder", key));

            assertThat(retryAfter(other.place(bid))).isEqualTo(600);
            clock.advance(599);
            assertThat(retryAfter(peer.call("lx_cancelOrder", key))).isOne();
            clock.advance(1);
            accepted(bid);
            assertThat(retryAfter(peer.place(bid))).isEqualTo(400);
            result(peer.call("lx_cancelAllOrders", params()));
        }

        assertThat(sandbox.rateLimited()).isEqualTo(3);
        assertThat(sandbox.orders()).hasSize(2);
    }

    @Test
    void theLoginStatesTheLimit() throws IOException {
        assertThat(result(peer.logIn()).get("rate_limit"))
                .hasToString("{\"orders_per_second\":3,\"messages_per_second\":1000000}");
        try (Sandbox unlimited = Peer.sandboxAt(Peer.NOW_MS).start();
                Peer other = new Peer(unlimited)) {
            assertThat(result(other.logIn()).at("/rate_limit/orders_per_second").intValue())
                    .isEqualTo(1_000_000);
        }
    }

    private static int retryAfter(JsonNode reply) {
        assertThat(code(reply)).isEqualTo(-32029);
        return reply.at("/error/data/retryAfter").intValue();
    }
}

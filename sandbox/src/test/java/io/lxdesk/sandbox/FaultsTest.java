package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class FaultsTest extends TradingFixture {
    private static final String PLACE = "lx_placeOrder";
    private static final Duration NEVER = Duration.ofDays(1);

    private final ObjectNode order = limit("SOL-USD", "buy", "100", "1");

    @Test
    void dropBeforeExecutesNeitherTheRequestNorThoseBehindIt() throws IOException {
        sandbox.faults().dropBefore(PLACE);
        peer.send(PLACE, order);
        peer.send(PLACE, order);

        assertThat(peer.socket.ends()).isTrue();
        assertThat(sandbox.orders()).isEmpty();
        assertThat(sandbox.connections()).isZero();
    }

    @Test
    void dropAfterLeavesAnOrderToFindByClientOrderId() throws IOException {
        sandbox.faults().dropAfter(PLACE);
        peer.send(PLACE, order.put("clientOrderId", "c1"));

        assertThat(peer.socket.ends()).isTrue();
        try (Peer again = Peer.loggedIn(sandbox)) {
            JsonNode found = again.call(
                    "lx_getOrder", params().put("clientOrderId", "c1").put("market", "SOL-USD"));
            assertThat(result(found).get("status").textValue()).isEqualTo("open");
        }
    }

    @Test
    void delayExecutesNowAndLetsOtherRepliesOvertake() throws IOException {
        sandbox.faults().delay(PLACE, NEVER);
        peer.send(PLACE, order);

        assertThat(result(peer.call("lx_getOrders", params())).get("total").intValue())
                .isOne();
    }

    @Test
    void aDelayedReplyArrives() throws IOException {
        sandbox.faults().delay(PLACE, Duration.ofMillis(5));

        assertThat(peer.place(order).has("result")).isTrue();
    }

    @Test
    void withheldRepliesComeLateInOrderAndOnce() throws IOException {
        sandbox.faults().withhold(PLACE);
        sandbox.faults().withhold(PLACE);
        int first = peer.send(PLACE, order);
        int second = peer.send(PLACE, order);
        peer.call("lx_ping", params());
        assertThat(sandbox.orders()).hasSize(2);

        sandbox.faults().releaseWithheld();
        sandbox.faults().releaseWithheld();

        assertThat(peer.next().get("id").intValue()).isEqualTo(first);
        assertThat(peer.next().get("id").intValue()).isEqualTo(second);
        peer.call("lx_ping", params());
    }

    @Test
    void duplicateRepliesTwiceForOneOrder() throws IOException {
        sandbox.faults().duplicate(PLACE);

        assertThat(peer.place(order)).isEqualTo(peer.next());
        assertThat(sandbox.orders()).hasSize(1);
    }

    @Test
    void splitSendsFragmentsAroundPings() throws IOException {
        sandbox.faults().split(PLACE);
        peer.send(PLACE, order);

        List<Integer> opcodes = new ArrayList<>();
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        RawSocket.Frame frame;
        do {
            frame = peer.socket.read();
            opcodes.add(frame.opcode());
            joined.write(frame.payload());
        } while (!frame.last() || frame.opcode() == RawSocket.PING);

        assertThat(opcodes)
                .containsExactly(
                        RawSocket.TEXT, RawSocket.PING, RawSocket.CONTINUATION, RawSocket.PING, RawSocket.CONTINUATION);
        assertThat(result(Peer.JSON.readTree(joined.toByteArray()))
                        .get("orderId")
                        .textValue())
                .isEqualTo("ord-1");
        assertThat(peer.place(order).has("result")).isTrue();
    }

    @Test
    void rejectionsQueuePerMethodAndExecuteNothing() throws IOException {
        sandbox.faults().reject(PLACE, -32030, "halted");
        sandbox.faults().rateLimit(PLACE, Duration.ofMillis(1500));
        result(peer.call("lx_ping", params()));

        assertThat(peer.place(order).get("error")).hasToString("{\"code\":-32030,\"message\":\"halted\"}");
        JsonNode limited = peer.place(order);
        assertThat(code(limited)).isEqualTo(-32029);
        assertThat(limited.at("/error/data/retryAfter").intValue()).isEqualTo(1500);
        assertThat(sandbox.orders()).isEmpty();
        assertThat(peer.place(order).has("result")).isTrue();
    }

    @Test
    void delayAllHoldsEveryReplyUntilEnded() throws IOException {
        sandbox.faults().delayAll(NEVER);
        peer.send("lx_ping", params());
        peer.send(PLACE, order);
        peer.socket.write(RawSocket.PING, "");
        assertThat(peer.socket.read().opcode()).isEqualTo(RawSocket.PONG);
        assertThat(sandbox.orders()).hasSize(1);

        sandbox.faults().delayAll(Duration.ZERO);

        assertThat(peer.place(order).has("result")).isTrue();
    }

    @Test
    void delayAllKeepsRepliesInOrder() throws IOException {
        sandbox.faults().delayAll(Duration.ofMillis(5));
        int first = peer.send(PLACE, order);
        int second = peer.send("lx_ping", params());

        assertThat(peer.next().get("id").intValue()).isEqualTo(first);
        assertThat(peer.next().get("id").intValue()).isEqualTo(second);
    }

    @Test
    void dropConnectionsSendsNoCloseFrameAndFreesTheKey() throws IOException {
        try (Peer second = Peer.loggedIn(sandbox);
                Peer third = Peer.loggedIn(sandbox);
                Peer fourth = new Peer(sandbox)) {
            assertThat(code(fourth.logIn())).isEqualTo(-32023);

            sandbox.faults().dropConnections();

            assertThat(sandbox.connections()).isZero();
            for (Peer dropped : List.of(peer, second, third, fourth)) {
                assertThat(dropped.socket.ends()).isTrue();
            }
        }
        try (Peer again = new Peer(sandbox)) {
            assertThat(again.logIn().has("result")).isTrue();
        }
    }

    @Test
    void refusesUpgradesThenRecovers() throws IOException {
        sandbox.faults().refuseUpgrades(20);
        for (int attempt = 0; attempt < 20; attempt++) {
            try (RawSocket refused = new RawSocket(sandbox.url())) {
                assertThat(refused.status()).isEqualTo(503);
                assertThat(refused.ends()).isTrue();
            }
        }
        try (RawSocket accepted = new RawSocket(sandbox.url())) {
            assertThat(accepted.status()).isEqualTo(101);
            assertThat(sandbox.connections()).isEqualTo(2);
            assertThat(sandbox.upgradeAttempts()).isEqualTo(22);
        }
    }

    @Test
    void pingsGoUnansweredUntilSwitchedBackOn() throws IOException {
        sandbox.faults().answerPings(false);
        peer.socket.write(RawSocket.PING, "ignored");
        peer.call("lx_ping", params());

        sandbox.faults().answerPings(true);
        peer.socket.write(RawSocket.PING, "answered");

        RawSocket.Frame pong = peer.socket.read();
        assertThat(pong.opcode()).isEqualTo(RawSocket.PONG);
        assertThat(pong.text()).isEqualTo("answered");
    }

    @Test
    void theQueueOfFaultsIsBounded() {
        for (int fault = 0; fault < 10_000; fault++) {
            sandbox.faults().duplicate(PLACE);
        }

        assertThatThrownBy(() -> sandbox.faults().split("lx_ping")).isInstanceOf(IllegalStateException.class);
    }
}

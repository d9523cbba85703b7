package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static io.lxdesk.sandbox.Peer.topic;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.URI;
import org.junit.jupiter.api.Test;

class OutagesTest extends TradingFixture {
    @Override
    Sandbox.Builder configure(Sandbox.Builder builder) {
        return builder.endpoints(2).maxConnectionsPerKey(2);
    }

    @Test
    void aLostRequestIsExecutedAndAnIgnoredOneIsNot() throws IOException {
        sandbox.faults().lose("lx_placeOrder");
        sandbox.faults().ignore("lx_placeOrder");

        peer.send("lx_placeOrder", bid("lost"));
        peer.send("lx_placeOrder", bid("ignored"));
        sandbox.faults().releaseWithheld();

        assertThat(peer.notices()).isEmpty();
        assertThat(sandbox.orders()).extracting(VenueOrder::clientOrderId).containsExactly("lost");
    }

    @Test
    void aHeldRequestBlocksOnlyItsOwnConnection() throws IOException {
        sandbox.faults().holdBefore("lx_placeOrder");
        int first = peer.send("lx_placeOrder", bid("held"));
        int second = peer.send("lx_ping", params());
        awaitRead(peer);
        try (Peer other = Peer.loggedIn(sandbox)) {
            result(other.place(bid("free")));
        }

        sandbox.faults().releaseHeld();

        assertThat(peer.next().get("id").intValue()).isEqualTo(first);
        assertThat(peer.next().get("id").intValue()).isEqualTo(second);
        accepted(bid("later"));
        assertThat(sandbox.orders()).extracting(VenueOrder::clientOrderId).containsExactly("free", "held", "later");
    }

    @Test
    void heldRequestsOutliveTheirSocketButTakeNoPlaceOrSubscription() throws IOException {
        sandbox.faults().holdBefore("lx_placeOrder");
        sandbox.faults().split("lx_placeOrder");
        peer.send("lx_placeOrder", bid("a"));
        peer.send("lx_authenticate", Peer.login(Sandbox.API_KEY, Sandbox.API_SECRET, Peer.NOW_MS));
        peer.send("lx_subscribe", topic("orders", null));
        peer.send("lx_placeOrder", bid("b"));
        awaitRead(peer);
        sandbox.faults().dropConnections();
        try (Peer watcher = Peer.loggedIn(sandbox)) {
            assertThat(watcher.subscribe(topic("orders", "SOL-USD")).at("/data/orders"))
                    .isEmpty();

            sandbox.faults().releaseHeld();

            assertThat(watcher.notices()).hasSize(4);
            assertThat(sandbox.subscriptions()).containsExactly("orders:SOL-USD");
            Peer.loggedIn(sandbox).close();
        }
    }

    @Test
    void aStallMovesNoBytesAndLosesNone() throws IOException {
        peer.subscribe(topic("trades", "BTC-USD"));
        int before = sandbox.received().size();
        sandbox.faults().stall(true);

        peer.socket.write(RawSocket.PING, "p");
        int id = peer.send("lx_ping", params());
        peer.socket.flush();
        sandbox.trade("BTC-USD", "buy", "50010", "1");
        // Returns after the venue has looked at its sockets again.
        sandbox.faults().stopEndpoint(1);

        assertThat(sandbox.received()).hasSize(before);
        assertThat(peer.socket.hasInput()).isFalse();
        sandbox.faults().stall(false);
        assertThat(peer.notice().get("type").textValue()).isEqualTo("trade");
        assertThat(peer.socket.read().opcode()).isEqualTo(RawSocket.PONG);
        assertThat(peer.next().get("id").intValue()).isEqualTo(id);
    }

    @Test
    void aSocketOpenedDuringAStallIsUpgradedAfterIt() throws IOException {
        sandbox.faults().stall(true);
        try (Socket late = new Socket(sandbox.url().getHost(), sandbox.url().getPort())) {
            late.getOutputStream().write(RawSocket.upgrade(sandbox.url()));
            // One look at the sockets accepts it, and a second would read it.
            sandbox.faults().stopEndpoint(1);
            sandbox.faults().stopEndpoint(1);
            assertThat(sandbox.upgradeAttempts()).isOne();

            sandbox.faults().stall(false);

            assertThat(late.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 101");
        }
    }

    @Test
    void anEndpointStopsAloneAndStartsOnTheSamePort() throws IOException {
        URI url = sandbox.urls().get(1);
        for (int round = 0; round < 20; round++) {
            try (Peer second = new Peer(url)) {
                sandbox.faults().stopEndpoint(1);

                assertThatThrownBy(() -> new Peer(url)).isInstanceOf(ConnectException.class);
                assertThat(second.socket.ends()).isTrue();
            }
            result(peer.call("lx_ping", params()));
            sandbox.faults().startEndpoint(1);
            sandbox.faults().startEndpoint(1);
        }

        sandbox.close();
        sandbox.faults().stopEndpoint(1);
        assertThatThrownBy(() -> sandbox.faults().startEndpoint(1)).hasMessageContaining("closed");
    }

    @Test
    void aRestartKeepsOrdersAndForgetsSessions() throws IOException {
        peer.subscribe(topic("orderbook", "SOL-USD"));
        accepted(bid("kept"));
        assertThat(peer.notice().get("sequence").intValue()).isEqualTo(2);
        sandbox.faults().holdBefore("lx_placeOrder");
        peer.send("lx_placeOrder", bid("held"));
        awaitRead(peer);

        sandbox.faults().restart();
        sandbox.faults().releaseHeld();

        assertThat(peer.socket.ends()).isTrue();
        assertThat(sandbox.subscriptions()).isEmpty();
        assertThat(sandbox.orders()).extracting(VenueOrder::clientOrderId).containsExactly("kept");
        assertThat(change("USD")).isEqualByComparingTo("-1");
        try (Peer fresh = Peer.loggedIn(sandbox)) {
            JsonNode snapshot = fresh.subscribe(topic("orderbook", "SOL-USD"));
            assertThat(snapshot.get("sequence").intValue()).isOne();
            assertThat(snapshot.at("/data/bids")).hasSize(1);
        }
    }

    /** A pong is never held, so it shows that the venue has read all that came before the ping. */
    private static void awaitRead(Peer sender) throws IOException {
        sender.socket.write(RawSocket.PING, "");
        assertThat(sender.socket.read().opcode()).isEqualTo(RawSocket.PONG);
    }

    private static ObjectNode bid(String clientOrderId) {
        return limit("SOL-USD", "buy", "1", "1").put("clientOrderId", clientOrderId);
    }
}

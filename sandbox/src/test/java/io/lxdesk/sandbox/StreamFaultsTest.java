package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.result;
import static io.lxdesk.sandbox.Peer.topic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class StreamFaultsTest extends TradingFixture {
    @Test
    void aMutedChannelLosesEvenSnapshotsWhileItsSequenceAdvances() throws IOException {
        peer.subscribe(topic("trades", "BTC-USD"));
        sandbox.faults().mute("orderbook", true);
        result(peer.call("lx_subscribe", topic("orderbook", "BTC-USD")));
        buy();
        assertThat(peer.notices())
                .extracting(notice -> notice.get("type").textValue())
                .containsExactly("trade");

        sandbox.faults().mute("orderbook", false);
        sandbox.quote("BTC-USD", "buy", "50000", "1");

        assertThat(sequences(peer)).containsExactly(3);
    }

    @Test
    void aSkippedNotificationIsLostToEverySubscriber() throws IOException {
        try (Peer other = new Peer(sandbox)) {
            peer.subscribe(topic("trades", "BTC-USD"));
            other.subscribe(topic("trades", "BTC-USD"));
            sandbox.faults().skip("trades", 2);

            sandbox.trade("ETH-USD", "buy", "3001", "1");
            buy();
            buy();
            buy();

            assertThat(sequences(peer)).isEqualTo(sequences(other)).containsExactly(3);
        }
    }

    @Test
    void repeatsEachSubscribersLastNotification() throws IOException {
        JsonNode quiet = peer.subscribe(topic("trades", "ETH-USD"));
        peer.subscribe(topic("trades", "BTC-USD"));
        peer.subscribe(topic("orders", null));
        buy();
        JsonNode trade = peer.notice();

        sandbox.faults().repeatLast("trades");

        assertThat(peer.notices()).containsExactly(quiet, trade);
    }

    @Test
    void redeliversTheLastHundredFillsToLateSubscribers() throws IOException {
        accepted(limit("SOL-USD", "buy", "1", "200"));
        for (int fill = 0; fill < 101; fill++) {
            sandbox.trade("SOL-USD", "sell", "1", "1");
        }
        peer.subscribe(topic("orders", null));
        peer.subscribe(topic("orders", "BTC-USD"));

        sandbox.faults().redeliverFills();

        assertThat(peer.notices())
                .extracting(fill -> fill.at("/data/filled_size").textValue())
                .hasSize(100)
                .startsWith("2")
                .endsWith("101");
    }

    @Test
    void corruptsOneChecksum() throws IOException {
        sandbox.faults().corruptChecksum();
        BookCopy copy = new BookCopy(peer.subscribe(topic("orderbook", "BTC-USD")));
        buy();
        buy();

        JsonNode corrupt = peer.notice();
        assertThatThrownBy(() -> copy.apply(corrupt)).isInstanceOf(AssertionError.class);
        copy.apply(peer.notice());
    }

    @Test
    void forgottenOrdersLeaveTheBookWithNoOrderEvents() throws IOException {
        ObjectNode resting = accepted(
                limit("SOL-USD", "buy", "1", "1").put("timeInForce", "GTD").put("expiresAt", Peer.NOW_MS + 1));
        accepted(market("SOL-USD", "buy", "1").put("type", "stop_market").put("stopPrice", "5"));
        accepted(market("SOL-USD", "buy", "1"));
        peer.subscribe(topic("orders", null));
        peer.subscribe(topic("orderbook", "SOL-USD"));

        sandbox.faults().forgetOrders();
        clock.advance(1);

        assertThat(peer.notices())
                .extracting(notice -> notice.at("/data/updates").toString())
                .containsExactly("[[\"1\",\"0\"]]");
        assertThat(code(peer.call("lx_getOrder", resting))).isEqualTo(-32000);
        assertThat(sandbox.orders()).isEmpty();
        assertThat(change("USD")).isZero();
        assertThat(accepted(limit("SOL-USD", "buy", "1", "1")).get("orderId").textValue())
                .isEqualTo("ord-4");
    }

    @Test
    void clearEndsWhatIsWaitingOrInForce() throws IOException {
        Faults faults = sandbox.faults();
        faults.dropBefore("lx_subscribe");
        faults.mute("orderbook", true);
        faults.skip("orderbook", 5);
        faults.corruptChecksum();
        faults.delayAll(Duration.ofDays(1));
        faults.refuseUpgrades(1);
        faults.stall(true);

        faults.clear();

        try (Peer fresh = new Peer(sandbox)) {
            BookCopy copy = new BookCopy(fresh.subscribe(topic("orderbook", "BTC-USD")));
            buy();
            copy.apply(fresh.notice());
        }
    }

    @Test
    void namesABadArgument() {
        assertThatThrownBy(() -> sandbox.faults().mute("ticker", true)).hasMessageContaining("ticker");
        assertThatThrownBy(() -> sandbox.faults().skip("trades", -1)).hasMessageContaining("count");
        assertThatThrownBy(() -> sandbox.faults().stopEndpoint(1)).hasMessageContaining("index");
    }

    private void buy() {
        sandbox.trade("BTC-USD", "buy", "50010", "1");
    }

    private static List<Integer> sequences(Peer subscriber) throws IOException {
        return subscriber.notices().stream()
                .map(notice -> notice.get("sequence").intValue())
                .toList();
    }
}

package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static io.lxdesk.sandbox.Peer.topic;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MarketStreamsTest extends TradingFixture {
    @Test
    void givesTheChecksumOfTheDocumentedExample() throws IOException {

        try (Sandbox fine =
                        Peer.sandboxAt(Peer.NOW_MS).market("A-B", "0.5", "0.25").start();
                Peer watcher = new Peer(fine)) {
            fine.quote("A-B", "buy", "100.50", "2.0");
            fine.quote("A-B", "sell", "101", "0.25");
            watcher.subscribe(topic("orderbook", "A-B"));

            fine.quote("A-B", "buy", "100", "1");

            assertThat(watcher.next()).isEqualTo(Peer.JSON.readTree("""
                    {"jsonrpc":"2.0","method":"lx_subscription","params":{"type":"orderbook_update",
                     "channel":"orderbook","sequence":2,"prev_sequence":1,"timestamp":1700000000000,
                     "data":{"symbol":"A-B","side":"bid","updates":[["100","1"]],"checksum":3109731841}}}"""));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 50})
    void aBookRebuiltFromDeltasEqualsTheQuery(int depth) throws IOException {
        Random random = new Random(depth);
        List<ObjectNode> keys = new ArrayList<>();
        for (int level = 1; level <= 55; level++) {
            sandbox.quote("SOL-USD", "buy", Integer.toString(100 - level), "1");
            sandbox.quote("SOL-USD", "sell", Integer.toString(100 + level), "1");
        }
        try (Peer watcher = new Peer(sandbox)) {
            BookCopy copy =
                    new BookCopy(watcher.subscribe(topic("orderbook", "SOL-USD").put("depth", depth)));
            for (int step = 0; step < 400; step++) {
                act(random, keys);
                watcher.notices().forEach(copy::apply);
                copy.assertEquals(result(peer.call(
                        "lx_getOrderBook", params().put("market", "SOL-USD").put("depth", depth))));
            }
        }
    }

    @Test
    void aChangeBelowTheViewSendsNothing() throws IOException {
        peer.subscribe(topic("orderbook", "BTC-USD").put("depth", 5));

        sandbox.quote("BTC-USD", "buy", "49900", "1");
        assertThat(peer.notices()).isEmpty();
        sandbox.quote("BTC-USD", "buy", "49995", "1");
        assertThat(peer.notice().at("/data/updates")).hasToString("[[\"49950\",\"0\"],[\"49995\",\"1\"]]");
    }

    @Test
    void subscribingAgainReplacesAndUnsubscribingEnds() throws IOException {
        peer.subscribe(topic("orderbook", "BTC-USD"));
        assertThat(peer.subscribe(topic("orderbook", "BTC-USD").put("depth", 5)).at("/data/bids"))
                .hasSize(5);
        sandbox.quote("BTC-USD", "buy", "49995", "1");
        assertThat(peer.notices()).hasSize(1);
        assertThat(sandbox.subscriptions()).containsExactly("orderbook:BTC-USD");

        for (int time = 0; time < 2; time++) {
            assertThat(result(peer.call("lx_unsubscribe", topic("orderbook", "BTC-USD"))))
                    .hasToString("{}");
        }
        sandbox.quote("BTC-USD", "buy", "49996", "1");
        assertThat(peer.notices()).isEmpty();
        assertThat(sandbox.subscriptions()).isEmpty();
        assertThat(peer.subscribe(topic("orderbook", "BTC-USD").put("depth", 5))
                        .at("/data/bids/0/0")
                        .textValue())
                .isEqualTo("49996");
    }

    @Test
    void tradesAreNumberedAlikeOnEveryConnection() throws IOException {
        for (int trade = 0; trade < 21; trade++) {
            sandbox.trade("BTC-USD", "buy", "50010", "1");
        }
        sandbox.trade("ETH-USD", "buy", "3001", "1");
        JsonNode snapshot = peer.subscribe(topic("trades", "BTC-USD"));
        assertThat(snapshot.get("sequence").intValue()).isEqualTo(21);
        assertThat(snapshot.findValuesAsText("trade_id"))
                .hasSize(20)
                .startsWith("trade-2")
                .endsWith("trade-21");
        try (Peer other = new Peer(sandbox)) {
            other.subscribe(topic("trades", "BTC-USD"));
            assertThat(sandbox.subscriptions()).containsExactly("trades:BTC-USD", "trades:BTC-USD");

            sandbox.trade("BTC-USD", "sell", "1", "0.50");

            assertThat(peer.notice()).isEqualTo(other.notice()).isEqualTo(Peer.JSON.readTree("""
                    {"type":"trade","channel":"trades","sequence":22,"timestamp":1700000000000,
                     "data":{"trade_id":"trade-23","symbol":"BTC-USD","price":"49990","size":"0.5","side":"sell",
                             "timestamp":1700000000000}}"""));
        }
        await().until(() -> sandbox.subscriptions().size() == 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"channel":"ticker","market":"BTC-USD"}               | -32602
            {"channel":"trades"}                                  | -32602
            {"channel":"trades","market":"BTC-USD","depth":5}     | -32602
            {"channel":"orderbook","market":"BTC-USD","depth":25} | -32602
            {"channel":"orderbook","market":"XYZ-USD"}            | -32001
            {"channel":"orders"}                                  | -32020
            """)
    void refusesABadSubscription(String topic, int code) throws IOException {
        try (Peer stranger = new Peer(sandbox)) {
            assertThat(code(stranger.call("lx_subscribe", Peer.JSON.readTree(topic))))
                    .isEqualTo(code);
            assertThat(sandbox.subscriptions()).isEmpty();
        }
    }

    @Test
    void aConnectionHasAtMostFiftySubscriptions() throws IOException {
        Sandbox.Builder builder = Sandbox.builder();
        for (int market = 0; market < 50; market++) {
            builder = builder.market("A" + market + "-USD", "1", "1");
        }
        try (Sandbox many = builder.start();
                Peer watcher = new Peer(many)) {
            for (int market = 0; market < 50; market++) {
                watcher.subscribe(topic("trades", "A" + market + "-USD"));
            }

            assertThat(code(watcher.call("lx_subscribe", topic("trades", "BTC-USD"))))
                    .isEqualTo(-32003);
            watcher.subscribe(topic("trades", "A0-USD"));
            assertThat(many.subscriptions()).hasSize(50);
        }
    }

    @Test
    void aSubscriberThatDoesNotReadIsClosed() throws IOException {
        // A long symbol makes each message large, so few are needed to fill the kernel's buffers.
        String symbol = "A".repeat(30_000) + "-USD";
        try (Sandbox wide = Sandbox.builder().market(symbol, "1", "1").start();
                Peer idle = new Peer(wide)) {
            idle.subscribe(topic("orderbook", symbol));

            for (int quote = 0; quote < 5_000 && wide.connections() == 1; quote++) {
                wide.quote(symbol, "buy", "1", "1");
            }

            assertThat(wide.connections()).isZero();
            assertThat(wide.subscriptions()).isEmpty();
        }
    }

    private void act(Random random, List<ObjectNode> keys) throws IOException {
        boolean buy = random.nextBoolean();
        String side = buy ? "buy" : "sell";
        int away = random.nextInt(40) - 8;
        String price = (buy ? 100 - away : 100 + away) + (random.nextBoolean() ? ".50" : "");
        String quantity = (1 + random.nextInt(4)) + "." + random.nextInt(10);
        ObjectNode key = keys.isEmpty()
                ? params()
                : keys.get(random.nextInt(keys.size())).deepCopy();
        switch (random.nextInt(8)) {
            case 0 -> sandbox.trade("SOL-USD", side, price, quantity);
            case 1 -> peer.call("lx_cancelOrder", key);
            case 2 -> peer.call("lx_amendOrder", key.put("price", price));
            case 3 -> peer.call("lx_amendOrder", key.put("quantity", quantity));
            case 4 ->
                keys.add(accepted(limit("SOL-USD", side, price, quantity)
                        .put("type", "stop_limit")
                        .put("stopPrice", "100")));
            default -> keys.add(accepted(limit("SOL-USD", side, price, quantity)));
        }
    }
}

package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static io.lxdesk.sandbox.Peer.topic;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderStreamTest extends TradingFixture {
    @Test
    void followsAnOrderFromAcceptanceToItsEnd() throws IOException {
        peer.subscribe(topic("orders", null));
        accepted(limit("SOL-USD", "buy", "100", "3").put("clientOrderId", "c1"));
        sandbox.trade("SOL-USD", "sell", "100", "1");
        sandbox.trade("SOL-USD", "sell", "100", "5");

        List<JsonNode> events = peer.notices();

        assertThat(summaries(events))
                .containsExactly(
                        "order_accepted open 0",
                        "order_open open 0",
                        "order_fill partially_filled 1",
                        "order_fill filled 3",
                        "order_done filled 3 filled");
        assertThat(events).extracting(event -> event.get("sequence").intValue()).containsExactly(1, 2, 3, 4, 5);
        assertThat(events.get(3).get("data")).isEqualTo(Peer.JSON.readTree("""
                {"order_id":"ord-1","client_order_id":"c1","symbol":"SOL-USD","side":"buy","type":"limit",
                 "price":"100","size":"3","filled_size":"3","remaining_size":"0","status":"filled",
                 "time_in_force":"GTC","created_at":1700000000000,"trade_id":"trade-2","fill_price":"100",
                 "fill_size":"2","fill_fee":"0","fee_currency":"USD","liquidity":"maker"}"""));
        assertThat(events.get(4).at("/data/avg_fill_price").textValue()).isEqualTo("100");
    }

    @ParameterizedTest
    @CsvSource({"IOC, ioc_incomplete", "FOK, fok_incomplete"})
    void saysWhyAnOrderDidNotRest(String timeInForce, String reason) throws IOException {
        peer.subscribe(topic("orders", null));
        accepted(limit("SOL-USD", "buy", "100", "1").put("timeInForce", timeInForce));

        assertThat(summaries(peer.notices())).endsWith("order_done cancelled 0 " + reason);
    }

    @Test
    void anAmendmentIsReportedBeforeItsFill() throws IOException {
        ObjectNode key = accepted(limit("BTC-USD", "buy", "50000", "1"));
        peer.subscribe(topic("orders", null));

        result(peer.call("lx_amendOrder", key.put("price", "50010").put("quantity", "2")));

        List<JsonNode> events = peer.notices();
        assertThat(summaries(events))
                .containsExactly("order_open open 0", "order_fill filled 2", "order_done filled 2 filled");
        assertThat(events.get(0).at("/data/price").textValue()).isEqualTo("50010");
        assertThat(events.get(0).at("/data/size").textValue()).isEqualTo("2");
    }

    @Test
    void aMarketFiltersTheSnapshotAndTheEvents() throws IOException {
        accepted(limit("SOL-USD", "buy", "1", "1"));
        accepted(market("BTC-USD", "buy", "1"));
        accepted(limit("BTC-USD", "buy", "1", "1"));
        try (Peer other = Peer.loggedIn(sandbox)) {
            JsonNode snapshot = other.subscribe(topic("orders", "SOL-USD"));
            assertThat(snapshot.findValuesAsText("order_id")).containsExactly("ord-1");
            assertThat(peer.subscribe(topic("orders", null)).findValuesAsText("order_id"))
                    .containsExactly("ord-1", "ord-3");
            assertThat(sandbox.subscriptions()).containsExactlyInAnyOrder("orders:", "orders:SOL-USD");

            result(peer.call("lx_cancelAllOrders", params()));

            assertThat(peer.notices()).hasSize(2);
            List<JsonNode> events = other.notices();
            assertThat(summaries(events)).containsExactly("order_done cancelled 0 user_cancelled");
            assertThat(events.get(0).get("sequence").intValue())
                    .isEqualTo(snapshot.get("sequence").intValue() + 1);
        }
    }

    @Test
    void aWithheldReplyDoesNotHoldTheEvents() throws IOException {
        peer.subscribe(topic("orders", null));
        sandbox.faults().withhold("lx_placeOrder");

        peer.send("lx_placeOrder", limit("SOL-USD", "buy", "1", "1"));

        assertThat(peer.notices()).hasSize(2);
    }

    @Test
    void theTimerExpiresAnOrderWithNoRequest() throws IOException {
        accepted(limit("SOL-USD", "buy", "1", "1").put("timeInForce", "GTD").put("expiresAt", Peer.NOW_MS + 1));
        peer.subscribe(topic("orders", null));

        clock.advance(1);

        assertThat(summaries(List.of(peer.notice()))).containsExactly("order_done expired 0 gtd_expired");
    }

    @Test
    void aStopOpensWhenItIsTriggered() throws IOException {
        peer.subscribe(topic("orders", null));
        accepted(limit("BTC-USD", "buy", "50000", "1").put("type", "stop_limit").put("stopPrice", "50010"));
        assertThat(summaries(peer.notices())).containsExactly("order_accepted pending 0");

        sandbox.trade("BTC-USD", "buy", "50010", "1");

        assertThat(summaries(peer.notices())).containsExactly("order_open open 0");
    }

    private static List<String> summaries(List<JsonNode> events) {
        return events.stream()
                .map(event -> Stream.of("/type", "/data/status", "/data/filled_size", "/data/reason")
                        .map(path -> event.at(path).asText())
                        .collect(Collectors.joining(" "))
                        .strip())
                .toList();
    }
}

package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderTypesTest extends TradingFixture {
    @ParameterizedTest
    @CsvSource({"buy, 104.999, 105", "buy, 100, 106", "sell, 105.001, 105", "sell, 110, 104"})
    void aStopWaitsForAPrintAtOrThroughItsPrice(String side, String shortOfIt, String reaching) throws IOException {
        print(reaching);
        ObjectNode key = accepted(stopLimit(side, "105", "105", "1"));
        print(shortOfIt);
        sandbox.trade("BTC-USD", "buy", "50010", "1");
        assertThat(status(key)).isEqualTo("pending");
        assertThat(order(key).get("stopPrice").textValue()).isEqualTo("105");
        assertThat(result(peer.call("lx_getOrders", params().put("status", "pending")))
                        .get("orders"))
                .hasSize(1);

        print(reaching);

        assertThat(status(key)).isEqualTo("open");
        assertThat(book("SOL-USD").get(side.equals("buy") ? "bids" : "asks")).hasToString("[[\"105\",\"1\",1]]");
    }

    @Test
    void oneStopMayTriggerTheNext() throws IOException {
        for (String price : List.of("100", "99", "98")) {
            sandbox.quote("SOL-USD", "buy", price, "1");
        }
        ObjectNode second = accepted(stopMarket("sell", "99", "2"));
        ObjectNode first = accepted(stopMarket("sell", "100", "1"));

        sandbox.trade("SOL-USD", "sell", "100", "1");

        assertThat(order(first).get("avgPrice").textValue()).isEqualTo("99");
        assertThat(order(second).get("avgPrice").textValue()).isEqualTo("98");
        assertThat(status(second)).isEqualTo("cancelled");
        assertThat(change("SOL")).isEqualByComparingTo("-2");
        assertThat(change("USD")).isEqualByComparingTo("197");
    }

    @Test
    void aPendingStopLocksFundsUntilItIsCancelled() throws IOException {
        ObjectNode key = accepted(stopMarket("buy", "105", "2"));
        assertThat(change("USD")).isEqualByComparingTo("-210");

        result(peer.call("lx_cancelOrder", key));
        print("105");

        assertThat(status(key)).isEqualTo("cancelled");
        assertThat(change("USD")).isZero();
    }

    @Test
    void aTriggeredStopIsCancelledIfItCannotPayOrPost() throws IOException {
        sandbox.quote("SOL-USD", "sell", "2000000000", "1");
        ObjectNode poor = accepted(stopMarket("buy", "5", "1"));
        print("5");
        sandbox.quote("SOL-USD", "sell", "7", "1");
        ObjectNode posting = accepted(stopLimit("buy", "5", "7", "1").put("postOnly", true));
        print("5");

        assertThat(status(poor)).isEqualTo("cancelled");
        assertThat(status(posting)).isEqualTo("cancelled");
        assertThat(order(posting).get("postOnly").booleanValue()).isTrue();
        assertThat(change("USD")).isZero();
    }

    @Test
    void gtdOrdersExpireBeforeTheNextRequest() throws IOException {
        ObjectNode later = accepted(until(limit("SOL-USD", "buy", "1", "1"), 2000));
        ObjectNode resting = accepted(until(limit("SOL-USD", "buy", "2", "1"), 1000));
        ObjectNode pending = accepted(until(stopMarket("buy", "9", "1"), 1000));
        clock.advance(999);
        assertThat(status(resting)).isEqualTo("open");

        clock.advance(1);

        assertThat(code(peer.call("lx_cancelOrder", resting))).isEqualTo(-32004);
        assertThat(status(pending)).isEqualTo("expired");
        assertThat(order(later).get("expiresAt").longValue()).isEqualTo(Peer.NOW_MS + 2000);
        assertThat(result(peer.call("lx_getOrders", params().put("status", "expired")))
                        .get("orders"))
                .hasSize(2);
        assertThat(change("USD")).isEqualByComparingTo("-1");
    }

    @Test
    void reduceOnlyMustOpposeThePositionAndBeNoLarger() throws IOException {
        accepted(market("BTC-USD", "buy", "2"));

        assertThat(code(peer.place(market("BTC-USD", "buy", "1").put("reduceOnly", true))))
                .isEqualTo(-32003);
        assertThat(code(peer.place(market("BTC-USD", "sell", "2.1").put("reduceOnly", true))))
                .isEqualTo(-32003);
        ObjectNode key = accepted(limit("BTC-USD", "sell", "60000", "2").put("reduceOnly", true));
        assertThat(order(key).get("reduceOnly").booleanValue()).isTrue();
        assertThat(code(peer.call("lx_amendOrder", key.put("quantity", "3")))).isEqualTo(-32003);
    }

    @Test
    void aPositionAveragesItsEntryAndStartsAfreshAcrossZero() throws IOException {
        fill("buy", "100", "1");
        fill("buy", "103", "2");
        fill("sell", "110", "1");
        assertThat(positions(params())).isEqualTo(Peer.JSON.readTree("""
                [{"positionId":"pos-SOL-USD","market":"SOL-USD","side":"long","size":"2","entryPrice":"102",
                  "markPrice":"110","liquidationPrice":"0","margin":"0","leverage":"1","unrealizedPnl":"16"}]"""));
        assertThat(positions(params().put("market", "BTC-USD"))).isEmpty();

        fill("sell", "90", "5");
        accepted(limit("SOL-USD", "buy", "80", "1"));
        accepted(limit("SOL-USD", "sell", "80", "1"));
        assertThat(positions(params()).get(0))
                .extracting(JsonNode::asText)
                .containsSequence("short", "3", "90", "80")
                .endsWith("30");

        fill("buy", "1", "3");
        assertThat(positions(params())).isEmpty();
    }

    @Test
    void cancelsAllThatMatchTheFilter() throws IOException {
        accepted(limit("SOL-USD", "buy", "1", "1"));
        accepted(stopMarket("sell", "1", "1"));
        accepted(limit("BTC-USD", "buy", "1", "1"));
        accepted(limit("SOL-USD", "sell", "2", "1"));

        assertThat(code(peer.call("lx_cancelAllOrders", params().put("side", "bid"))))
                .isEqualTo(-32012);
        assertThat(result(peer.call(
                        "lx_cancelAllOrders", params().put("market", "SOL-USD").put("side", "buy"))))
                .hasToString(
                        "{\"cancelledCount\":1,\"cancelledOrders\":[\"ord-1\"],\"failedCount\":0,\"failedOrders\":[]}");
        assertThat(result(peer.call("lx_cancelAllOrders", params())).get("cancelledOrders"))
                .hasToString("[\"ord-2\",\"ord-3\",\"ord-4\"]");
        assertThat(change("USD")).isZero();
        assertThat(change("SOL")).isZero();
    }

    private JsonNode positions(ObjectNode filter) throws IOException {
        return result(peer.call("lx_getPositions", filter)).get("positions");
    }

    private void fill(String side, String price, String quantity) throws IOException {
        accepted(limit("SOL-USD", side, price, quantity));
        sandbox.trade("SOL-USD", side.equals("buy") ? "sell" : "buy", price, quantity);
    }

    private void print(String price) {
        sandbox.quote("SOL-USD", "sell", price, "1");
        sandbox.trade("SOL-USD", "buy", price, "1");
    }

    private static ObjectNode until(ObjectNode order, long afterMs) {
        return order.put("timeInForce", "GTD").put("expiresAt", Peer.NOW_MS + afterMs);
    }

    private static ObjectNode stopLimit(String side, String stop, String price, String quantity) {
        return stopMarket(side, stop, quantity).put("type", "stop_limit").put("price", price);
    }

    private static ObjectNode stopMarket(String side, String stop, String quantity) {
        return market("SOL-USD", side, quantity).put("type", "stop_market").put("stopPrice", stop);
    }
}

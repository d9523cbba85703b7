package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueriesTest extends TradingFixture {
    @ParameterizedTest
    @CsvSource({"BTC-USD, 49990, 50010", "ETH-USD, 2999, 3001", "LUX-USD, 1.49, 1.51", "DOGE-USD, 0.099, 0.101"})
    void theHouseSeedsTenLevelsASide(String symbol, String bid, String ask) throws IOException {
        JsonNode book = book(symbol);

        assertThat(book.at("/bids/0/0").textValue()).isEqualTo(bid);
        assertThat(book.at("/asks/0/0").textValue()).isEqualTo(ask);
        assertThat(book.get("bids")).hasSize(10);
        assertThat(book.get("asks")).hasSize(10);
    }

    @Test
    void theBookSumsALevelAndCountsChanges() throws IOException {
        long before = book("BTC-USD").get("sequence").longValue();
        accepted(limit("BTC-USD", "buy", "49990.00", "0.5"));

        JsonNode book = result(
                peer.call("lx_getOrderBook", params().put("market", "BTC-USD").put("depth", 1)));

        assertThat(book.get("bids")).hasToString("[[\"49990\",\"100.5\",2]]");
        assertThat(book.get("sequence").longValue()).isEqualTo(before + 1);
    }

    @Test
    void listsMarkets() throws IOException {
        JsonNode symbols = result(peer.call("lx_getMarkets", params())).get("symbols");

        assertThat(symbols.findValuesAsText("symbol"))
                .containsExactly("BTC-USD", "ETH-USD", "LUX-USD", "DOGE-USD", "SOL-USD");
        assertThat(symbols.get(0)).isEqualTo(Peer.JSON.readTree("""
                {"symbol":"BTC-USD","base":"BTC","quote":"USD","status":"active","min_size":"0.00000001",
                 "max_size":"10000000000","tick_size":"0.01","lot_size":"0.00000001"}"""));
    }

    @Test
    void findsAnOrderByClientOrderIdAndMarket() throws IOException {
        accepted(limit("BTC-USD", "buy", "50010", "1.50").put("clientOrderId", "c1"));
        ObjectNode key = params().put("clientOrderId", "c1");

        assertThat(code(peer.call("lx_getOrder", key))).isEqualTo(-32602);
        assertThat(code(peer.call("lx_getOrder", key.put("market", "ETH-USD")))).isEqualTo(-32000);
        assertThat(result(peer.call("lx_getOrder", key.put("market", "BTC-USD"))))
                .isEqualTo(Peer.JSON.readTree("""
                {"orderId":"ord-1","clientOrderId":"c1","market":"BTC-USD","side":"buy","type":"limit",
                 "price":"50010","quantity":"1.5","filledQuantity":"1.5","remainingQuantity":"0","status":"filled",
                 "timeInForce":"GTC","createdAt":1700000000000,"updatedAt":1700000000000,"avgPrice":"50010",
                 "fills":[{"tradeId":"trade-1","price":"50010","quantity":"1.5","fee":"0","feeCurrency":"USD",
                           "liquidity":"taker","timestamp":1700000000000}]}"""));
    }

    @Test
    void filtersAndPagesOrders() throws IOException {
        accepted(limit("SOL-USD", "buy", "1", "1"));
        accepted(market("BTC-USD", "buy", "1"));
        accepted(limit("BTC-USD", "buy", "1", "1"));
        ObjectNode finished = params();
        finished.putArray("status").add("filled").add("expired");

        assertThat(page(params().put("status", "open"))).isEqualTo("[ord-1, ord-3] of 2, more: false");
        assertThat(page(finished)).isEqualTo("[ord-2] of 1, more: false");
        assertThat(page(params().put("market", "SOL-USD"))).isEqualTo("[ord-1] of 1, more: false");
        assertThat(page(params().put("limit", 2))).isEqualTo("[ord-1, ord-2] of 3, more: true");
        assertThat(page(params().put("limit", 2).put("offset", 1))).isEqualTo("[ord-2, ord-3] of 3, more: false");
        assertThat(code(peer.call("lx_getOrders", params().put("limit", 501)))).isEqualTo(-32602);
        assertThat(code(peer.call("lx_getOrders", params().put("status", "live"))))
                .isEqualTo(-32602);
    }

    @Test
    void theSnapshotNamesTheConnectionAndOutlivesIt() throws IOException {
        try (Peer second = Peer.loggedIn(sandbox)) {
            result(second.place(limit("SOL-USD", "sell", "10.00", "1")));
        }
        await().until(() -> sandbox.connections() == 1);

        assertThat(sandbox.orders())
                .containsExactly(new VenueOrder(
                        "ord-1",
                        "",
                        "SOL-USD",
                        "sell",
                        BigDecimal.TEN,
                        BigDecimal.ONE,
                        BigDecimal.ZERO,
                        "open",
                        "",
                        2,
                        List.of(),
                        BigDecimal.ZERO));
    }

    private String page(ObjectNode filter) throws IOException {
        JsonNode page = result(peer.call("lx_getOrders", filter));
        return page.findValuesAsText("orderId") + " of " + page.get("total") + ", more: " + page.get("hasMore");
    }
}

package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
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

class AmendTest extends TradingFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"quantity":"1"}                  | ord-1
            {"quantity":"1","price":"100.0"}  | ord-1
            {"quantity":"2"}                  | ord-2
            {"quantity":"3"}                  | ord-2
            """)
    void keepsPriorityOnlyIfJustTheQuantityFalls(String change, String firstToFill) throws IOException {
        ObjectNode key = accepted(limit("SOL-USD", "buy", "100", "2"));
        accepted(limit("SOL-USD", "buy", "100", "2"));

        assertThat(result(amend(key, change)).get("orderId").textValue()).isEqualTo("ord-1");
        sandbox.trade("SOL-USD", "sell", "100", "0.1");

        assertThat(sandbox.orders())
                .filteredOn(order -> order.filled().signum() > 0)
                .extracting(VenueOrder::orderId)
                .containsExactly(firstToFill);
    }

    @Test
    void tradesAtOnceAndLocksOnlyWhatRests() throws IOException {
        accepted(limit("SOL-USD", "buy", "100", "2").put("clientOrderId", "c1"));
        sandbox.trade("SOL-USD", "sell", "100", "1");
        sandbox.quote("SOL-USD", "sell", "101", "1");

        JsonNode order = result(amend(
                params().put("clientOrderId", "c1").put("market", "SOL-USD"),
                "{\"price\":\"102\",\"quantity\":\"5\"}"));

        assertThat(order.get("filledQuantity").textValue()).isEqualTo("2");
        assertThat(book("SOL-USD").get("bids")).hasToString("[[\"102\",\"3\",1]]");
        assertThat(change("USD")).isEqualByComparingTo("-507");
    }

    @Test
    void mayUseTheFundsThatItAlreadyLocks() throws IOException {
        ObjectNode key = accepted(limit("SOL-USD", "buy", "900000000", "1"));

        result(amend(key, "{\"price\":\"1000000000\"}"));

        assertThat(sandbox.available("USD")).isZero();
    }

    @Test
    void aPendingStopStaysPending() throws IOException {
        ObjectNode key = accepted(
                limit("BTC-USD", "buy", "100", "3").put("type", "stop_limit").put("stopPrice", "50010"));

        result(amend(key, "{\"quantity\":\"2\"}"));
        result(amend(key, "{\"price\":\"50010\"}"));

        assertThat(status(key)).isEqualTo("pending");
        sandbox.trade("BTC-USD", "buy", "50010", "1");
        assertThat(status(key)).isEqualTo("filled");
        assertThat(change("USD")).isEqualByComparingTo("-100020");
        assertThat(code(amend(key, "{\"quantity\":\"9\"}"))).isEqualTo(-32005);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                               | -32602
            {"side":"sell","price":"1"}      | -32602
            {"orderId":"ord-9","price":"1"}  | -32000
            {"price":"1.0001"}               | -32010
            {"quantity":"1"}                 | -32011
            {"quantity":"100000000"}         | -32002
            {"price":"101"}                  | -32003
            """)
    void aRefusalChangesNothing(String change, int code) throws IOException {
        ObjectNode key = accepted(limit("SOL-USD", "buy", "100", "2").put("postOnly", true));
        sandbox.trade("SOL-USD", "sell", "100", "1");
        sandbox.quote("SOL-USD", "sell", "101", "1");
        List<Object> before = List.of(order(key), book("SOL-USD"), change("USD"));

        assertThat(code(amend(key, change))).isEqualTo(code);

        assertThat(List.<Object>of(order(key), book("SOL-USD"), change("USD"))).isEqualTo(before);
    }

    private JsonNode amend(ObjectNode key, String change) throws IOException {
        return peer.call("lx_amendOrder", key.deepCopy().setAll((ObjectNode) Peer.JSON.readTree(change)));
    }
}

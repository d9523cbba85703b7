package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatchingTest extends TradingFixture {
    @ParameterizedTest
    @CsvSource({"sell, buy, 101, 102", "buy, sell, 99, 98"})
    void fillsBestPriceThenOldestAtTheMakersPrice(String maker, String taker, String worse, String limit)
            throws IOException {
        accepted(limit("SOL-USD", maker, worse, "1"));
        accepted(limit("SOL-USD", maker, "100", "1"));
        accepted(limit("SOL-USD", maker, "100.000", "1"));

        ObjectNode order = accepted(limit("SOL-USD", taker, limit, "1.5"));

        assertThat(sandbox.orders())
                .extracting(o -> o.status() + " " + o.filled())
                .containsExactly("open 0", "filled 1", "partially_filled 0.5", "filled 1.5");
        assertThat(result(peer.call("lx_getOrder", order)).get("fills").findValuesAsText("price"))
                .containsExactly("100", "100");
    }

    @Test
    void aPartlyFilledMakerKeepsItsPlace() throws IOException {
        accepted(limit("SOL-USD", "sell", "100", "2"));
        accepted(limit("SOL-USD", "sell", "100", "2"));
        accepted(market("SOL-USD", "buy", "1"));
        accepted(market("SOL-USD", "buy", "1"));

        assertThat(sandbox.orders()).extracting(VenueOrder::status).startsWith("filled", "open");
    }

    @Test
    void theRestOfAGtcOrderRestsAtItsLimit() throws IOException {
        accepted(limit("BTC-USD", "buy", "50015", "130"));

        JsonNode book = book("BTC-USD");
        assertThat(book.at("/bids/0")).hasToString("[\"50015\",\"30\",1]");
        assertThat(book.at("/asks/0")).hasToString("[\"50020\",\"100\",1]");
        assertThat(change("BTC")).isEqualByComparingTo("100");
        assertThat(change("USD")).isEqualByComparingTo(BigDecimal.valueOf(-(100 * 50010 + 30 * 50015)));
    }

    @ParameterizedTest
    @CsvSource({"IOC, 130, cancelled, 100", "FOK, 130, cancelled, 0", "FOK, 100, filled, 100"})
    void iocAndFokNeverRest(String timeInForce, String quantity, String status, int filled) throws IOException {
        accepted(limit("BTC-USD", "buy", "50015", quantity).put("timeInForce", timeInForce));

        assertThat(sandbox.orders())
                .extracting(VenueOrder::status, VenueOrder::filled)
                .containsExactly(tuple(status, BigDecimal.valueOf(filled)));
        assertThat(book("BTC-USD").at("/bids/0/0").textValue()).isEqualTo("49990");
        assertThat(change("USD")).isEqualByComparingTo(BigDecimal.valueOf(-50010L * filled));
    }

    @Test
    void aMarketOrderWalksTheBook() throws IOException {
        JsonNode order = result(peer.call("lx_getOrder", accepted(market("BTC-USD", "sell", "200"))));

        assertThat(order.get("price").textValue()).isEqualTo("0");
        assertThat(order.get("avgPrice").textValue()).isEqualTo("49985");
        assertThat(change("BTC")).isEqualByComparingTo("-200");
        assertThat(change("USD")).isEqualByComparingTo("9997000");
    }

    @Test
    void aMarketOrderOnAnEmptyBookIsCancelled() throws IOException {
        assertThat(result(peer.place(market("SOL-USD", "buy", "1")))
                        .get("status")
                        .textValue())
                .isEqualTo("cancelled");
    }

    @Test
    void postOnlyRestsOrIsRefused() throws IOException {
        accepted(limit("BTC-USD", "buy", "50009.99", "1").put("postOnly", true));
        JsonNode crossing = peer.place(limit("BTC-USD", "buy", "50010", "1").put("postOnly", true));

        assertThat(code(crossing)).isEqualTo(-32003);
        assertThat(sandbox.orders()).extracting(VenueOrder::status).containsExactly("open");
    }

    @Test
    void cancellingFreesTheLockAndTheLevel() throws IOException {
        ObjectNode order = accepted(limit("SOL-USD", "buy", "100", "3"));
        accepted(market("SOL-USD", "sell", "1"));
        assertThat(change("USD")).isEqualByComparingTo("-200");

        assertThat(result(peer.call("lx_cancelOrder", order)).get("status").textValue())
                .isEqualTo("cancelled");

        assertThat(change("USD")).isZero();
        assertThat(change("SOL")).isZero();
        assertThat(book("SOL-USD").get("bids")).isEmpty();
    }

    @Test
    void aFinishedOrUnknownOrderCannotBeCancelled() throws IOException {
        ObjectNode filled = accepted(market("BTC-USD", "buy", "1"));
        ObjectNode cancelled = accepted(market("SOL-USD", "buy", "1"));

        assertThat(code(peer.call("lx_cancelOrder", filled))).isEqualTo(-32005);
        assertThat(code(peer.call("lx_cancelOrder", cancelled))).isEqualTo(-32004);
        assertThat(code(peer.call("lx_cancelOrder", params().put("orderId", "house-1"))))
                .isEqualTo(-32000);
    }

    @Test
    void lockedFundsCannotBeSpentTwice() throws IOException {
        accepted(limit("SOL-USD", "buy", "100", "9999500"));
        accepted(limit("SOL-USD", "sell", "200", "1000000000"));

        assertThat(code(peer.place(limit("SOL-USD", "buy", "100", "500.1")))).isEqualTo(-32002);
        assertThat(code(peer.place(market("BTC-USD", "buy", "1")))).isEqualTo(-32002);
        assertThat(code(peer.place(market("SOL-USD", "sell", "0.1")))).isEqualTo(-32002);
        accepted(limit("SOL-USD", "buy", "100", "500"));
        assertThat(sandbox.available("USD")).isZero();
    }

    @Test
    void balancesAreExactInsideAndHaveEightDecimalsOnTheWire() throws IOException {
        accepted(limit("BTC-USD", "buy", "40000.01", "0.00000001"));

        JsonNode balances = result(peer.call("lx_getBalances", params().put("assets", "USD")));

        assertThat(change("USD")).isEqualByComparingTo("-0.0004000001");
        assertThat(balances.get("balances"))
                .hasToString("[{\"asset\":\"USD\",\"total\":\"1000000000\","
                        + "\"available\":\"999999999.99959999\",\"locked\":\"0.00040001\"}]");
    }
}

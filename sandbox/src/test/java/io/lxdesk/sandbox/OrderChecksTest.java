package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.limit;
import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.message;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrderChecksTest extends TradingFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"price":"0.5105"}                    | -32010 | tick size
            {"price":100}                         | -32010 | decimal string
            {"price":"1e2"}                       | -32010 | decimal string
            {"price":"-1"}                        | -32010 | decimal string
            {"price":"1.000000001"}               | -32010 | 8 decimals
            {"price":"0"}                         | -32010 | positive
            {"price":null}                        | -32010 | missing
            {"type":"market"}                     | -32010 | no price
            {"quantity":"1.05"}                   | -32011 | lot size
            {"quantity":1}                        | -32011 | decimal string
            {"quantity":"0"}                      | -32011 | positive
            {"quantity":"10000000001"}            | -32011 | maximum
            {"side":"BUY"}                        | -32012 | BUY
            {"type":"iceberg"}                    | -32013 | iceberg
            {"type":"stop_limit"}                 | -32010 | stopPrice is missing
            {"type":"stop_limit","stopPrice":"0"} | -32010 | stopPrice 0
            {"type":"stop_market","stopPrice":"1"}| -32010 | no price
            {"timeInForce":"DAY"}                 | -32014 | DAY
            {"timeInForce":"GTD"}                 | -32003 | needs expiresAt
            {"timeInForce":"GTD","expiresAt":1}   | -32003 | has come
            {"timeInForce":"GTD","expiresAt":"1"} | -32602 | expiresAt
            {"stopPrice":"1"}                     | -32003 | stopPrice
            {"expiresAt":1}                       | -32003 | expiresAt
            {"reduceOnly":true}                   | -32003 | reduceOnly
            {"postOnly":true,"timeInForce":"IOC"} | -32003 | postOnly
            {"postOnly":"true"}                   | -32602 | postOnly
            {"leverage":2}                        | -32602 | leverage
            {"market":null}                       | -32602 | market
            {"market":"XYZ-USD"}                  | -32001 | XYZ-USD
            """)
    void refusesByName(String change, int code, String named) throws IOException {
        ObjectNode order = limit("SOL-USD", "buy", "100", "1").setAll((ObjectNode) Peer.JSON.readTree(change));

        JsonNode reply = peer.place(order);

        assertThat(code(reply)).isEqualTo(code);
        assertThat(message(reply)).contains(named);
        assertThat(sandbox.orders()).isEmpty();
        assertThat(change("USD")).isZero();
    }

    @Test
    void keepsEveryTickExact() throws IOException {
        for (int tick = 1; tick <= 999; tick++) {
            String price = BigDecimal.valueOf(tick, 3).stripTrailingZeros().toPlainString();
            assertThat(result(peer.place(limit("SOL-USD", "buy", price, "1")))
                            .get("price")
                            .textValue())
                    .isEqualTo(price);
        }
        assertThat(change("USD")).isEqualByComparingTo("-499.5");
    }

    @Test
    void acceptsFlagsThatAreOff() throws IOException {
        accepted(limit("SOL-USD", "buy", "100", "1").put("postOnly", false).put("reduceOnly", false));

        assertThat(sandbox.orders()).hasSize(1);
    }

    @Test
    void aClientOrderIdIsShortAndUsedOnce() throws IOException {
        String id = "c".repeat(36);
        accepted(market("BTC-USD", "buy", "1").put("clientOrderId", id));

        assertThat(code(peer.place(market("ETH-USD", "buy", "1").put("clientOrderId", id))))
                .isEqualTo(-32003);
        assertThat(code(peer.place(market("ETH-USD", "buy", "1").put("clientOrderId", id + "c"))))
                .isEqualTo(-32003);
        assertThat(sandbox.orders()).hasSize(1);
    }
}

package io.lxdesk.sandbox.internal.auth;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.Vectors;
import io.lxdesk.sandbox.internal.venue.OrderTerms;
import io.lxdesk.sandbox.internal.venue.OrderType;
import io.lxdesk.sandbox.internal.venue.Side;
import io.lxdesk.sandbox.internal.venue.TimeInForce;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderDigestTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"limit buy", "market sell", "smallest units", "largest signed 64-bit values", "non-ASCII symbol"
            })
    void agreesWithEthersOnDigestAndSigner(String name) {
        JsonNode vector = Vectors.named(name);
        JsonNode struct = vector.get("message");
        OrderTerms terms = new OrderTerms(
                struct.get("symbol").textValue(),
                struct.get("side").intValue() == 0 ? Side.BUY : Side.SELL,
                struct.get("type").intValue() == 0 ? OrderType.LIMIT : OrderType.MARKET,
                Vectors.amount(struct, "price"),
                Vectors.amount(struct, "quantity"),
                TimeInForce.GTC,
                false,
                "",
                BigDecimal.ZERO,
                0,
                false);

        byte[] digest = new OrderDigest(Sandbox.CHAIN_ID, Sandbox.CONTRACT)
                .of(
                        terms,
                        new BigInteger(struct.get("nonce").textValue()),
                        new BigInteger(struct.get("expiry").textValue()));

        assertThat("0x" + HexFormat.of().formatHex(digest))
                .isEqualTo(vector.get("digest").textValue());
        assertThat(KeyRecovery.signer(digest, vector.get("signature").textValue()))
                .isEqualToIgnoringCase(Vectors.ADDRESS);
    }
}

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
import java.math.BigInteger;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SignedOrdersTest {
    private static final long EXPIRY_MS = 1_700_000_300_000L;
    private static final BigInteger CURVE_ORDER =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);

    @AutoClose
    private final Sandbox sandbox =
            Peer.sandboxAt(Peer.NOW_MS).signer(Vectors.ADDRESS).start();

    @AutoClose
    private final Peer peer = Peer.loggedIn(sandbox);

    SignedOrdersTest() throws IOException {}

    @Test
    void acceptsNoncesInAnyOrderAndEitherForm() throws IOException {
        result(peer.place(signed("market sell").put("nonce", 2).put("expiry", EXPIRY_MS)));
        result(peer.place(signed("limit buy")));

        assertThat(sandbox.orders()).extracting(VenueOrder::nonce).containsExactly("2", "1");
    }

    @Test
    void refusesAReplayOnAnyConnection() throws IOException {
        result(peer.place(signed("limit buy")));
        try (Peer other = Peer.loggedIn(sandbox)) {
            JsonNode replay = other.place(signed("limit buy").put("nonce", "01"));

            assertThat(code(replay)).isEqualTo(-32003);
            assertThat(message(replay)).isEqualTo("nonce 1 is already used");
        }
    }

    @Test
    void aValidSignatureSpendsItsNonceEvenIfTheOrderIsRefused() throws IOException {
        assertThat(code(peer.place(signed("smallest units")))).isEqualTo(-32010);
        assertThat(message(peer.place(signed("smallest units")))).isEqualTo("nonce 0 is already used");
    }

    @ParameterizedTest
    @CsvSource({
        "market, ETH-USD",
        "side, sell",
        "price, 50000.01",
        "quantity, 1.50000001",
        "nonce, 2",
        "expiry, 1700000300001"
    })
    void theSignatureCoversEachField(String field, String value) throws IOException {
        assertBadSignature(signed("limit buy").put(field, value), "not to the registered signer");
    }

    @ParameterizedTest
    @ValueSource(strings = {"testnet", "six members, name LX", "domain without a contract"})
    void refusesAnotherDomain(String name) throws IOException {
        assertBadSignature(signed(name), "not to the registered signer");
    }

    @Test
    void refusesMalformedSignatures() throws IOException {
        ObjectNode order = signed("limit buy");
        String good = order.get("signature").textValue();
        String r = good.substring(0, 66);
        String s = good.substring(66, 130);
        String highS = "%064x".formatted(CURVE_ORDER.subtract(new BigInteger(s, 16)));

        assertBadSignature(order.put("signature", r + highS + "1b"), "low s");
        assertBadSignature(order.put("signature", r + s + "01"), "27 or 28");
        assertBadSignature(order.put("signature", r + s), "65 bytes");
        assertBadSignature(order.put("signature", good.substring(2)), "65 bytes");
        assertBadSignature(order.put("signature", "0x%064x%s1b".formatted(0, s)), "out of range");
        assertBadSignature(order.put("signature", "0x%064x%s1b".formatted(5, s)), "not on the curve");
        assertThat(peer.place(order.put("signature", good)).has("result"))
                .as("nonce left unspent")
                .isTrue();
    }

    @Test
    void refusesMalformedNoncesAndMissingParts() throws IOException {
        assertThat(code(peer.place(signed("limit buy").put("nonce", -1)))).isEqualTo(-32602);
        assertThat(code(peer.place(signed("limit buy").put("nonce", 1.5)))).isEqualTo(-32602);
        assertThat(code(peer.place(signed("limit buy").put("nonce", BigInteger.TWO.pow(256)))))
                .isEqualTo(-32602);
        assertThat(message(peer.place(signed("limit buy").without("expiry")))).isEqualTo("expiry is missing");
    }

    @Test
    void refusesAnUnsignedOrder() throws IOException {
        assertBadSignature(limit("BTC-USD", "buy", "50000", "1.5"), "must be signed");
    }

    @Test
    void refusesAnotherSigner() throws IOException {
        assertThat(code(placeOn(Peer.sandboxAt(Peer.NOW_MS).signer("0x" + "ab".repeat(20)), Peer.NOW_MS)))
                .isEqualTo(-32021);
    }

    @Test
    void refusesASignedOrderWithoutARegisteredSigner() throws IOException {
        JsonNode reply = placeOn(Peer.sandboxAt(Peer.NOW_MS), Peer.NOW_MS);

        assertThat(code(reply)).isEqualTo(-32021);
        assertThat(message(reply)).contains("no signer is registered");
    }

    @Test
    void anOrderIsGoodUntilItsExpiryHasPassed() throws IOException {
        assertThat(placeOn(Peer.sandboxAt(EXPIRY_MS).signer(Vectors.ADDRESS), EXPIRY_MS)
                        .has("result"))
                .isTrue();
        assertThat(code(placeOn(Peer.sandboxAt(EXPIRY_MS + 1).signer(Vectors.ADDRESS), EXPIRY_MS)))
                .isEqualTo(-32022);
    }

    private void assertBadSignature(ObjectNode order, String why) throws IOException {
        JsonNode reply = peer.place(order);
        assertThat(code(reply)).isEqualTo(-32021);
        assertThat(message(reply)).contains(why);
        assertThat(sandbox.orders()).isEmpty();
    }

    private static JsonNode placeOn(Sandbox.Builder builder, long loginMs) throws IOException {
        try (Sandbox other = builder.start();
                Peer client = new Peer(other)) {
            result(client.call("lx_authenticate", Peer.login(Sandbox.API_KEY, Sandbox.API_SECRET, loginMs)));
            return client.place(signed("limit buy"));
        }
    }

    private static ObjectNode signed(String name) {
        JsonNode struct = Vectors.named(name).get("message");
        String symbol = struct.get("symbol").textValue();
        String side = struct.get("side").intValue() == 0 ? "buy" : "sell";
        String quantity = Vectors.amount(struct, "quantity").toPlainString();
        ObjectNode order = struct.path("type").intValue() == 1
                ? market(symbol, side, quantity)
                : limit(symbol, side, Vectors.amount(struct, "price").toPlainString(), quantity);
        return order.put("nonce", struct.get("nonce").textValue())
                .put("expiry", struct.get("expiry").textValue())
                .put("signature", Vectors.named(name).get("signature").textValue());
    }
}

package io.lxdesk.signing;

import static io.lxdesk.signing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class Eip712VectorsTest {
    static Stream<Named<JsonNode>> cases() {
        return Vectors.ORDERS
                .get("cases")
                .valueStream()
                .map(vector -> Named.of(vector.get("name").asText(), vector));
    }

    static Stream<Named<JsonNode>> orderCases() {
        return cases().filter(vector ->
                vector.getPayload().at("/typedData/primaryType").asText().equals("Order"));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyHashingStepMatchesEthers(JsonNode vector) {
        JsonNode data = vector.get("typedData");
        String type = data.get("primaryType").asText();
        Eip712Hasher hasher = new Eip712Hasher(data.get("types"));

        assertThat(hex(hasher.hashStruct("EIP712Domain", data.get("domain"), "domain")))
                .isEqualTo(vector.get("domainSeparator").asText());
        assertThat(hex(hasher.typeHash(type))).isEqualTo(vector.get("typeHash").asText());
        assertThat(hex(hasher.hashStruct(type, data.get("message"), "message")))
                .isEqualTo(vector.get("structHash").asText());
        assertThat(hex(TypedData.parse(data.toString()).digest()))
                .isEqualTo(vector.get("digest").asText());
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theSignatureMatchesEthersAndRecoversToTheSigner(JsonNode vector) {
        TypedData data = TypedData.parse(vector.get("typedData").toString());
        Signature signature = Vectors.sign(LocalKeyWallet.fromHex(Vectors.KEY), data);

        assertThat(signature.toHex()).isEqualTo(vector.get("signature").asText());
        assertThat(signature.recover(data.digest()).map(Address::toString))
                .contains(Vectors.ORDERS.get("address").asText());
    }

    @ParameterizedTest
    @MethodSource("orderCases")
    void theOrderSchemeGivesTheSameDigestAndTypedData(JsonNode vector) throws IOException {
        JsonNode data = vector.get("typedData");
        JsonNode message = data.get("message");
        Eip712Domain domain = domainOf(data.get("domain"));
        OrderMessage order = new OrderMessage(
                message.has("type") ? Eip712OrderScheme.of(domain) : Eip712OrderScheme.withoutTypeMember(domain),
                orderOf(message),
                message.get("nonce").asLong(),
                message.get("expiry").asLong());

        assertThat(hex(order.digest())).isEqualTo(vector.get("digest").asText());
        assertThat(new ObjectMapper().readTree(order.typedData().orElseThrow().toJson()))
                .isEqualTo(data);
    }

    @Test
    void theLxDomainGivesTheKnownMainnetAndTestnetDigests() {
        Order order = Order.limit("BTC-USD", Side.BUY, "50000", "1.5");
        assertThat(hex(lx(Eip712Domain.LX_MAINNET).digest(order, 1, 1_700_000_300_000L)))
                .isEqualTo("0xb9ba47f7b3d40c5fa1b35d7a39cca4361fe564af32fade16694726325396f36f");
        assertThat(hex(lx(Eip712Domain.LX_TESTNET).digest(order, 1, 1_700_000_300_000L)))
                .isEqualTo("0x4f11c38ff30e33a9f317d8d82a7f76e081d9b5ab98b599eadf61e082d6ead705");
    }

    @Test
    void timeInForceAndClientOrderIdAreNotSigned() {
        Order order = Order.limit("BTC-USD", Side.BUY, "50000", "1.5");
        assertThat(lx(1).digest(order.withTimeInForce(TimeInForce.FOK).withClientOrderId("a"), 1, 2))
                .isEqualTo(lx(1).digest(order, 1, 2));
    }

    @ParameterizedTest
    @CsvSource({"-1, 1", "1, -1"})
    void bothPathsRefuseANegativeNonceOrExpiry(long nonce, long expiryMs) {
        OrderMessage message = new OrderMessage(lx(1), Order.market("BTC-USD", Side.BUY, "1"), nonce, expiryMs);
        assertThatIllegalArgumentException().isThrownBy(message::digest);
        assertThatIllegalArgumentException().isThrownBy(message::typedData);
    }

    private static OrderScheme lx(long chainId) {
        return Eip712OrderScheme.of(Eip712Domain.lx(chainId, "0x" + "11".repeat(20)));
    }

    private static Eip712Domain domainOf(JsonNode domain) {
        JsonNode contract = domain.get("verifyingContract");
        return new Eip712Domain(
                domain.get("name").asText(),
                domain.get("version").asText(),
                domain.get("chainId").asLong(),
                contract == null ? null : Address.parse(contract.asText()));
    }

    private static Order orderOf(JsonNode message) {
        String symbol = message.get("symbol").asText();
        Side side = message.get("side").asInt() == 0 ? Side.BUY : Side.SELL;
        long quantity = message.get("quantity").asLong();
        return message.path("type").asInt() == 1
                ? Order.marketUnits(symbol, side, quantity)
                : Order.limitUnits(symbol, side, message.get("price").asLong(), quantity);
    }
}

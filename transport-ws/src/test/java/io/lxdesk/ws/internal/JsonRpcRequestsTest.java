package io.lxdesk.ws.internal;

import static io.lxdesk.ws.internal.JacksonOracle.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.Credentials;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import io.lxdesk.RawRequest;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.WireBuffer;
import io.lxdesk.ws.JsonRpcDialect;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.spec.X509EncodedKeySpec;
import java.time.Instant;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class JsonRpcRequestsTest {
    private static final Order ORDER = Order.limit("BTC-USD", Side.BUY, "50000", "1.5");

    private final Dialect dialect =
            JsonRpcDialect.signing(Eip712Domain.lx(Eip712Domain.LX_MAINNET, "0x" + "11".repeat(20)));
    private final Random random = new Random(3);
    private final RandomJson values = new RandomJson(random);

    @Test
    void theLoginCarriesTheKnownHmacAndNotTheSecret() {
        assertRequest(
                out -> dialect.encodeRequest(
                        dialect.queries()
                                .login(Credentials.apiKey("key", "secret"), 1_700_000_000_000L)
                                .request(),
                        out),
                "lx_authenticate",
                "{'apiKey':'key','timestamp':1700000000000,"
                        + "'signature':'523c51c3d2457f96fbb597f48bb831cec188e13dc3830a87dda45308f6923dd2'}");
    }

    // The signature is the one that ethers makes with this key, which is public.
    @Test
    void aSignedOrderAddsTheNonceAsTextTheExpiryAsANumberAndTheSignature() {
        WalletAdapter wallet =
                LocalKeyWallet.fromHex("1e90143dee56d0b02a832dbd044d36237d977c5e5cb2bb1398c7ddbf94bfe774");
        OrderMessage message = new OrderMessage(dialect.orderScheme(), ORDER, 1, 1_700_000_300_000L);
        Signature signature =
                wallet.sign(new SignRequest("test", message, Instant.MAX)).join();

        assertRequest(
                out -> dialect.encodeSignedPlace(message, signature, "c1", out),
                "lx_placeOrder",
                "{'market':'BTC-USD','side':'buy','type':'limit','price':'50000','quantity':'1.5',"
                        + "'timeInForce':'GTC','clientOrderId':'c1','nonce':'1','expiry':1700000300000,"
                        + "'signature':'0x2ef6a47fc2bc6c38cec13c2a83a4f5e14c9192aaa858f4161c33f224a0c539f9"
                        + "0836f954baac3c132693c3b49b79a9e9c1d576e9e534013e4f59db47a0d363d41c'}");
    }

    @Test
    void aMarketOrderHasNoPrice() {
        assertRequest(
                out -> dialect.encodePlace(Order.market("BTC-USD", Side.SELL, "0.00000001"), "c1", out),
                "lx_placeOrder",
                "{'market':'BTC-USD','side':'sell','type':'market','quantity':'0.00000001',"
                        + "'timeInForce':'IOC','clientOrderId':'c1'}");
    }

    @Test
    void anOrderIsNamedByTheVenuesIdAloneOrByOursWithItsMarket() {
        OrderRef theirs = OrderRef.byOrderId("BTC-USD", "42");
        OrderRef ours = OrderRef.byClientOrderId("BTC-USD", "c1");

        assertRequest(out -> dialect.encodeCancel(theirs, out), "lx_cancelOrder", "{'orderId':'42'}");
        assertRequest(out -> dialect.encodeGetOrder(theirs, out), "lx_getOrder", "{'orderId':'42'}");
        assertRequest(
                out -> dialect.encodeCancel(ours, out), "lx_cancelOrder", "{'market':'BTC-USD','clientOrderId':'c1'}");
        assertRequest(
                out -> dialect.encodeGetOrder(ours, out), "lx_getOrder", "{'market':'BTC-USD','clientOrderId':'c1'}");
    }

    @Test
    void theMarketListIsAskedForWithEmptyParameters() {
        assertRequest(out -> dialect.encodeRequest(dialect.queries().markets().request(), out), "lx_getMarkets", "{}");
    }

    @Test
    void jacksonReadsBackAnyOrder() throws IOException {
        for (int i = 0; i < 5_000; i++) {
            Order order = Order.limitUnits(name(), random.nextBoolean() ? Side.BUY : Side.SELL, amount(), amount())
                    .withTimeInForce(TimeInForce.values()[random.nextInt(3)]);
            String clientOrderId = values.text();
            long id = Math.max(1, values.positive() >>> 10);

            JsonNode request = JacksonOracle.read(encode(out -> dialect.encodePlace(order, clientOrderId, out), id));

            assertThat(request.get("id").longValue()).isEqualTo(id);
            assertThat(request.get("params"))
                    .isEqualTo(JSON.createObjectNode()
                            .put("market", order.symbol())
                            .put("side", order.side() == Side.BUY ? "buy" : "sell")
                            .put("type", "limit")
                            .put("price", order.price().toPlainString())
                            .put("quantity", order.quantity().toPlainString())
                            .put("timeInForce", order.timeInForce().name())
                            .put("clientOrderId", clientOrderId));
        }
    }

    @Test
    void jacksonReadsBackAnyTextInTheOtherRequests() throws IOException {
        for (int i = 0; i < 500; i++) {
            String name = name();
            String text = "k" + values.text();

            assertThat(read(out -> dialect.encodeRequest(
                                    dialect.queries()
                                            .login(Credentials.apiKey(text, "s"), 1)
                                            .request(),
                                    out))
                            .at("/params/apiKey")
                            .textValue())
                    .isEqualTo(text);
            assertThat(read(out -> dialect.encodeCancel(OrderRef.byClientOrderId(name, name), out))
                            .get("params"))
                    .isEqualTo(JSON.createObjectNode().put("market", name).put("clientOrderId", name));
            JsonNode raw = read(out -> dialect.encodeRequest(RawRequest.of(name, Map.of(text, List.of(text, 1))), out));
            assertThat(raw.get("method").textValue()).isEqualTo(name);
            assertThat(raw.get("params").get(text))
                    .isEqualTo(JSON.createArrayNode().add(text).add(1));
        }
    }

    private String name() {
        return "n" + values.text().replaceAll("\\p{Cc}", "");
    }

    /** Of every magnitude, and with any number of trailing zeros. */
    private long amount() {
        long units = values.positive();
        return Math.max(
                1, units - units % BigInteger.TEN.pow(random.nextInt(10)).longValueExact());
    }

    @Test
    void stopsExpiriesAndFlagsUseTheDocumentedNames() {
        Order stopLimit = ORDER.withStopPrice("49000.5").withExpiry(Instant.ofEpochMilli(1_700_000_000_000L));

        assertRequest(
                out -> dialect.encodePlace(stopLimit.postOnly().reduceOnly(), "c1", out),
                "lx_placeOrder",
                "{'market':'BTC-USD','side':'buy','type':'stop_limit','price':'50000','stopPrice':'49000.5',"
                        + "'quantity':'1.5','timeInForce':'GTD','expiresAt':1700000000000,'postOnly':true,"
                        + "'reduceOnly':true,'clientOrderId':'c1'}");
        assertThat(new String(
                        encode(
                                out -> dialect.encodePlace(
                                        Order.market("A", Side.SELL, "1").withStopPrice("2"), "c", out),
                                1),
                        UTF_8))
                .contains("\"type\":\"stop_market\",\"stopPrice\":\"2\",\"quantity\"");
        assertThat(dialect.unsupported(stopLimit, false)).isNull();
        assertThat(dialect.unsupported(stopLimit, true)).contains("cannot sign a stop order");
    }

    @Test
    void anAmendmentCarriesBothTermsAndAnySignature() {
        OrderMessage message = new OrderMessage(dialect.orderScheme(), ORDER, 9, 1_700_000_300_000L);
        Signature signature = LocalKeyWallet.fromHex("11".repeat(32))
                .sign(new SignRequest("test", message, Instant.MAX))
                .join();
        String terms = "{'market':'BTC-USD','clientOrderId':'c1','price':'50000','quantity':'1.5'";

        assertRequest(out -> dialect.encodeAmend(ORDER, "c1", out), "lx_amendOrder", terms + "}");
        assertRequest(
                out -> dialect.encodeSignedAmend(message, signature, "c1", out),
                "lx_amendOrder",
                terms + ",'nonce':'9','expiry':1700000300000,'signature':'" + signature.toHex() + "'}");
    }

    @Test
    void theJdkVerifiesTheAuthMemberOverTimestampNonceAndUnsignedText() throws IOException, GeneralSecurityException {
        HexFormat hex = HexFormat.of();
        Set<String> nonces = new HashSet<>();
        for (int i = 0; i < 20; i++) {
            byte[] secret = new byte[32];
            random.nextBytes(secret);
            String id = values.text();
            byte[] unsigned = encode(out -> dialect.encodePlace(ORDER, id, out), i + 1);
            WireBuffer out = new WireBuffer(0).put(unsigned);

            dialect.signRequest(Credentials.ed25519(secret), 1_700_000_000_000L, out);

            JsonNode auth = JacksonOracle.read(out.toByteArray()).get("auth");
            String nonce = auth.get("nonce").textValue();
            assertThat(new String(out.toByteArray(), UTF_8))
                    .isEqualTo(new String(unsigned, 0, unsigned.length - 1, UTF_8) + ",\"auth\":" + auth + "}");
            assertThat(auth.toString().replace('"', '\''))
                    .matches("\\{'key':'[0-9a-f]{64}','timestamp':1700000000000,'nonce':'[0-9a-f]{32}',"
                            + "'signature':'[0-9a-f]{128}'}");
            assertThat(nonces.add(nonce)).isTrue();
            java.security.Signature verifier = java.security.Signature.getInstance("Ed25519");
            verifier.initVerify(KeyFactory.getInstance("Ed25519")
                    .generatePublic(new X509EncodedKeySpec(hex.parseHex(
                            "302a300506032b6570032100" + auth.get("key").textValue()))));
            verifier.update(("1700000000000" + nonce).getBytes(UTF_8));
            verifier.update(unsigned);
            assertThat(verifier.verify(hex.parseHex(auth.get("signature").textValue())))
                    .isTrue();
        }
    }

    private void assertRequest(Consumer<WireBuffer> encoder, String method, String params) {
        assertThat(new String(encode(encoder, 7), UTF_8).replace('"', '\''))
                .isEqualTo("{'jsonrpc':'2.0','method':'" + method + "','params':" + params + ",'id':7}");
        assertThat(JacksonOracle.isJson(encode(encoder, 7))).isTrue();
    }

    private JsonNode read(Consumer<WireBuffer> encoder) throws IOException {
        return JacksonOracle.read(encode(encoder, 1));
    }

    /** The buffer starts empty, so that it grows in the middle of values. */
    private byte[] encode(Consumer<WireBuffer> encoder, long id) {
        WireBuffer out = new WireBuffer(0);
        encoder.accept(out);
        dialect.seal(id, out);
        return out.toByteArray();
    }
}

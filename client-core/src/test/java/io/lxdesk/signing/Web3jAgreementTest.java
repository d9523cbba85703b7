package io.lxdesk.signing;

import static io.lxdesk.signing.Vectors.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Order;
import io.lxdesk.Side;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;
import org.web3j.crypto.StructuredDataEncoder;

class Web3jAgreementTest {
    private final Random random = new Random(712);

    @Test
    void theFastPathTheGeneralPathAndWeb3jGiveOneOrderDigest() throws IOException {
        for (int i = 0; i < 300; i++) {
            Address contract = random.nextInt(4) == 0 ? null : Address.parse(hex(bytes(20)));
            Eip712Domain domain = new Eip712Domain(text(), text(), positive(), contract);
            OrderScheme scheme =
                    random.nextBoolean() ? Eip712OrderScheme.of(domain) : Eip712OrderScheme.withoutTypeMember(domain);
            Side side = random.nextBoolean() ? Side.BUY : Side.SELL;
            Order order = random.nextBoolean()
                    ? Order.limitUnits(text(), side, positive(), positive())
                    : Order.marketUnits(text(), side, positive());
            OrderMessage message = new OrderMessage(scheme, order, positive(), positive());
            String json = message.typedData().orElseThrow().toJson();

            assertThat(message.digest())
                    .as(json)
                    .isEqualTo(TypedData.parse(json).digest())
                    .isEqualTo(new StructuredDataEncoder(json).hashStructuredData());
        }
    }

    @Test
    void addressesSignaturesAndRecoveryMatchWeb3j() {
        Set<Byte> parities = new HashSet<>();
        int shortScalars = 0;
        for (int i = 0; i < 400; i++) {
            byte[] signature =
                    signLikeWeb3j(new BigInteger(random.nextInt(8, 256), random).add(BigInteger.ONE), bytes(32));
            parities.add(signature[64]);
            shortScalars += signature[0] == 0 || signature[32] == 0 ? 1 : 0;
        }
        assertThat(parities).containsExactlyInAnyOrder((byte) 27, (byte) 28);
        assertThat(shortScalars).as("signatures whose r or s needs padding").isPositive();
    }

    @Test
    void theExtremeKeysAndDigestsMatchWeb3j() {
        byte[] aboveTheOrder = new byte[32];
        Arrays.fill(aboveTheOrder, (byte) 0xFF);
        for (BigInteger key : List.of(BigInteger.ONE, Secp256k1.ORDER.subtract(BigInteger.ONE))) {
            signLikeWeb3j(key, new byte[32]);
            signLikeWeb3j(key, aboveTheOrder);
        }
    }

    private static byte[] signLikeWeb3j(BigInteger key, byte[] digest) {
        ECKeyPair pair = ECKeyPair.create(key);
        Sign.SignatureData theirs = Sign.signMessage(digest, pair, false);
        byte[] expected = ByteBuffer.allocate(65)
                .put(theirs.getR())
                .put(theirs.getS())
                .put(theirs.getV())
                .array();
        Address address = LocalKeyWallet.fromHex("%064x".formatted(key)).address();

        assertThat(address).hasToString(Keys.toChecksumAddress(Keys.getAddress(pair)));
        assertThat(Secp256k1.sign(key, digest).toBytes()).isEqualTo(expected);
        assertThat(Signature.fromBytes(expected).recover(digest)).contains(address);
        return expected;
    }

    private long positive() {
        return Math.max(1, random.nextLong() >>> random.nextInt(1, 64));
    }

    private byte[] bytes(int count) {
        byte[] bytes = new byte[count];
        random.nextBytes(bytes);
        return bytes;
    }

    private String text() {
        int[] alphabet = "AZaz19-/ \"\\é€😀".codePoints().toArray();
        int[] points = random.ints(random.nextInt(1, 33), 0, alphabet.length)
                .map(i -> alphabet[i])
                .toArray();
        return new String(points, 0, points.length);
    }
}

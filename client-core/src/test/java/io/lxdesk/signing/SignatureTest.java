package io.lxdesk.signing;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SignatureTest {
    private final Random random = new Random(256);
    private final BigInteger key = new BigInteger(Vectors.KEY.substring(2), 16);
    private final Address signer = Address.parse(Vectors.ORDERS.get("address").asText());

    @Test
    void aHighSIsMirroredAndStillRecoversTheSigner() {
        for (int i = 0; i < 50; i++) {
            byte[] digest = digest();
            byte[] low = Secp256k1.sign(key, digest).toBytes();
            BigInteger highS = Secp256k1.ORDER.subtract(new BigInteger(1, low, 32, 32));

            Signature mirrored = Signature.of(new BigInteger(1, low, 0, 32), highS, 28 - low[64]);

            assertThat(mirrored.toBytes()).isEqualTo(low);
            assertThat(mirrored.recover(digest)).contains(signer);
        }
    }

    @Test
    void mirroringStartsJustAboveHalfTheOrder() {
        BigInteger half = Secp256k1.ORDER.shiftRight(1);
        assertThat(Signature.of(ONE, half, 0).toHex()).isEqualTo("0x%064x%064x1b".formatted(ONE, half));
        assertThat(Signature.of(ONE, half.add(ONE), 0).toHex()).isEqualTo("0x%064x%064x1c".formatted(ONE, half));
    }

    @Test
    void takesVAsZeroOneTwentySevenOrTwentyEightOnly() {
        byte[] bytes = Signature.of(ONE, ONE, 0).toBytes();
        Map<Integer, Integer> recoveryIds = Map.of(0, 0, 1, 1, 27, 0, 28, 1);
        for (int v = 0; v < 256; v++) {
            bytes[64] = (byte) v;
            if (recoveryIds.containsKey(v)) {
                assertThat(Signature.fromBytes(bytes)).isEqualTo(Signature.of(ONE, ONE, recoveryIds.get(v)));
            } else {
                assertThatIllegalArgumentException().isThrownBy(() -> Signature.fromBytes(bytes));
            }
        }
    }

    @Test
    void refusesScalarsOutOfRangeAndWrongLengths() {
        for (BigInteger bad : List.of(ZERO, ONE.negate(), Secp256k1.ORDER)) {
            assertThatIllegalArgumentException().isThrownBy(() -> Signature.of(bad, ONE, 0));
            assertThatIllegalArgumentException().isThrownBy(() -> Signature.of(ONE, bad, 0));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Signature.fromBytes(new byte[64]))
                .withMessageContaining("65 bytes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Signature.of(ONE, ONE, 0).recover(new byte[31]))
                .withMessageContaining("32 bytes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Secp256k1.sign(key, new byte[33]))
                .withMessageContaining("32 bytes");
    }

    @Test
    void anotherDigestRecoversAnotherAddress() {
        assertThat(Secp256k1.sign(key, digest()).recover(digest()).orElseThrow())
                .isNotEqualTo(signer);
    }

    @Test
    void anRThatIsNotOnTheCurveRecoversNobody() {
        assertThat(Signature.of(BigInteger.valueOf(5), ONE, 0).recover(digest()))
                .isEmpty();
    }

    @Test
    void aSignatureWhoseKeyWouldBeInfinityRecoversNobody() {
        // With the generator as the nonce point and s equal to the digest, the two terms cancel.
        BigInteger generatorX = new BigInteger(1, Secp256k1.publicKey(ONE), 1, 32);
        byte[] digest = new byte[32];
        digest[31] = 1;
        assertThat(Signature.of(generatorX, ONE, 0).recover(digest)).isEmpty();
    }

    @Test
    void printingASignatureDoesNotRevealIt() {
        assertThat(Secp256k1.sign(key, digest())).hasToString("Signature[redacted]");
    }

    private byte[] digest() {
        byte[] digest = new byte[32];
        random.nextBytes(digest);
        return digest;
    }
}

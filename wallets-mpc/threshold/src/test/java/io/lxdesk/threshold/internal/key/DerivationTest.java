package io.lxdesk.threshold.internal.key;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.math.SeededRandom;
import java.math.BigInteger;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.crypto.Bip32ECKeyPair;

class DerivationTest {
    private static final Curve CURVE = Secp256k1.CURVE;

    @ParameterizedTest
    @ValueSource(strings = {"m", "m/0", "m/44/60/0/0/7", "m/2147483647/1"})
    void derivesTheKeysThatWeb3jDoes(String text) {
        SeededRandom random = new SeededRandom(text.hashCode());
        Scalar secret = CURVE.randomScalar(random);
        byte[] chainCode = random.bytes(32);
        KeyPath path = KeyPath.parse(text);
        Bip32ECKeyPair expected = Bip32ECKeyPair.deriveKeyPair(
                Bip32ECKeyPair.create(secret.toBigEndian(), chainCode),
                path.indexes().stream().mapToInt(index -> index).toArray());
        ChildKey child = ChildKey.derive(CURVE.times(secret), chainCode, path);
        assertThat(child.publicKey().toBytes())
                .isEqualTo(expected.getPublicKeyPoint().getEncoded(true));
        assertThat(new BigInteger(1, secret.plus(child.offset()).toBigEndian())).isEqualTo(expected.getPrivateKey());
        assertThat(path).hasToString(text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"m/0'", "m/2147483648", "m/4294967297", "m/-1", "m/", "0/1"})
    void refusesHardenedAndMalformedPaths(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> KeyPath.parse(text));
    }

    @Test
    void refusesAPathTooDeepToReadBack() {
        assertThatIllegalArgumentException().isThrownBy(() -> new KeyPath(Collections.nCopies(33, 0)));
    }

    @Test
    void refusesATweakThatIsNoScalarOrCancelsTheKey() {
        ChildKey key = new ChildKey(CURVE.times(CURVE.scalar(5)), CURVE.scalar(0));
        assertThat(key.plus(Identities.filled(32, 0xff))).isEmpty();
        assertThat(key.plus(CURVE.scalar(5).negated().toBigEndian())).isEmpty();
    }
}

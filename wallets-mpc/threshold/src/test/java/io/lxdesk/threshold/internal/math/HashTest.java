package io.lxdesk.threshold.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.crypto.digests.SHAKEDigest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class HashTest {
    private static final HexFormat HEX = HexFormat.of();

    /** The version and the label "x", each behind its length. */
    private static final String START = "00000005" + "7473732f31" + "00000001" + "78";

    private static byte[] shake(String hex, int length) {
        byte[] input = HEX.parseHex(START + hex);
        byte[] output = new byte[length];
        SHAKEDigest shake = new SHAKEDigest(256);
        shake.update(input, 0, input.length);
        shake.doFinal(output, 0, length);
        return output;
    }

    @Test
    void isShake256OverFieldsBehindTheirLengths() {
        Hash hash = Hash.of("x")
                .add(new byte[] {1, 2, 3}, 1, 2)
                .add(258)
                .add("é")
                .addIntegers(List.of(1, 2))
                .addAll(List.of(new byte[] {7}, new byte[] {8}));
        assertThat(hash.bytes())
                .isEqualTo(shake(
                        "000000020203" + "0000000400000102" + "00000002c3a9" + "000000080000000100000002"
                                + "000000020708",
                        32));
        assertThat(hash.begin("x").into(new byte[200])).isEqualTo(shake("", 200));
    }

    @Test
    void movingAByteBetweenAdjacentFieldsChangesIt() {
        assertThat(Stream.of(
                                Hash.of("x").add("ab").add("c"),
                                Hash.of("x").add("a").add("bc"),
                                Hash.of("x").add("abc").add(""),
                                Hash.of("x").add("abc"),
                                Hash.of("xa").add("b").add("c"))
                        .map(hash -> HEX.formatHex(hash.bytes())))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @MethodSource("io.lxdesk.threshold.internal.math.CurveTest#curves")
    void takesEachScalarFromTheNext48Bytes(Curve curve) {
        Scalar[] scalars = Hash.of("x").scalars(curve, 3);
        for (int i = 0; i < 3; i++) {
            assertThat(new BigInteger(1, scalars[i].toBigEndian()))
                    .isEqualTo(new BigInteger(1, shake("", 144), 48 * i, 48).mod(curve.order.value));
        }
    }

    @Test
    void countsUpUntilTheOutputIsTheXOfAPoint() {
        Hash hash = new Hash();
        for (int i = 0; i < 20; i++) {
            String field = "00000004" + HEX.toHexDigits(i);
            byte[] x = IntStream.range(0, 100)
                    .mapToObj(counter -> shake(field + "00000004" + HEX.toHexDigits(counter), 32))
                    .filter(candidate -> Secp256k1.CURVE.liftX(candidate).isPresent())
                    .findFirst()
                    .orElseThrow();
            assertThat(HEX.formatHex(hash.begin("x").add(i).point().toBytes())).isEqualTo("02" + HEX.formatHex(x));
        }
    }
}

package io.lxdesk.threshold.internal.math;

import static java.math.BigInteger.ONE;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ModulusTest {
    private static final BigInteger RADIX = ONE.shiftLeft(260);

    static Stream<Modulus> moduli() {
        return Stream.of(Secp256k1.CURVE, Edwards25519.CURVE).flatMap(curve -> Stream.of(curve.field, curve.order));
    }

    /** Values at the seams of limbs, words and the modulus, and random ones, all below two to the given power. */
    private static List<BigInteger> samples(BigInteger m, int bits, int randomCount) {
        List<BigInteger> all = new ArrayList<>();
        Stream.concat(
                        IntStream.of(0, 52, 64, 104, 156, 208, 252, 255, 256, 260, 384, 512)
                                .mapToObj(ONE::shiftLeft),
                        Stream.of(m, m.shiftRight(1), m.shiftLeft(1), m.multiply(m), m.shiftLeft(252)))
                .forEach(seam -> all.addAll(List.of(seam.subtract(ONE), seam, seam.add(ONE))));
        IntStream.range(0, 5)
                .forEach(limb -> all.add(ONE.shiftLeft(52).subtract(ONE).shiftLeft(52 * limb)));
        SeededRandom random = new SeededRandom(bits);
        IntStream.range(0, randomCount).forEach(i -> all.add(new BigInteger(bits, random)));
        return all.stream().filter(value -> value.bitLength() <= bits).toList();
    }

    private static List<BigInteger> reduced(BigInteger m) {
        return samples(m, 256, 60).stream()
                .map(value -> value.mod(m))
                .distinct()
                .toList();
    }

    private static long[] limbs(BigInteger value) {
        return IntStream.range(0, 5)
                .mapToLong(i -> value.shiftRight(52 * i).longValue() & ((1L << 52) - 1))
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("moduli")
    void addsAndSubtractsInPlaceAsBigIntegerDoes(Modulus modulus) {
        BigInteger m = modulus.value;
        List<BigInteger> values = reduced(m);
        for (BigInteger a : values) {
            for (BigInteger b : values) {
                long[] sum = limbs(a);
                long[] difference = limbs(b);
                modulus.add(sum, limbs(b), sum);
                modulus.subtract(limbs(a), difference, difference);
                assertThat(sum).isEqualTo(limbs(a.add(b).mod(m)));
                assertThat(difference).isEqualTo(limbs(a.subtract(b).mod(m)));
                assertThat(Modulus.areEqual(limbs(a), limbs(b))).isEqualTo(a.equals(b));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("moduli")
    void multipliesAnythingBelowTheRadixAsBigIntegerDoes(Modulus modulus) {
        BigInteger m = modulus.value;
        BigInteger scale = RADIX.modInverse(m);
        List<BigInteger> factors = reduced(m);
        for (BigInteger a : samples(m, 260, 60)) {
            for (BigInteger b : factors) {
                long[] product = limbs(a);
                modulus.multiply(product, limbs(b), product);
                assertThat(product)
                        .isEqualTo(limbs(a.multiply(b).multiply(scale).mod(m)));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("moduli")
    void scalarsNegateInvertAndAccumulateWithoutChangingTheirOperands(Modulus modulus) {
        BigInteger m = modulus.value;
        for (BigInteger a : reduced(m)) {
            Scalar scalar = new Scalar(modulus, limbs(a));
            assertThat(scalar.negated().limbs).isEqualTo(limbs(a.negate().mod(m)));
            assertThat(scalar.inverse().limbs).isEqualTo(limbs(a.signum() == 0 ? a : a.modInverse(m)));
            assertThat(scalar.plusProduct(scalar, scalar).limbs)
                    .isEqualTo(limbs(a.multiply(a).add(a).mod(m)));
            assertThat(scalar.plusAll(List.of(scalar, scalar)).limbs)
                    .isEqualTo(limbs(a.add(a).add(a).mod(m)));
            assertThat(scalar.isZero()).isEqualTo(a.signum() == 0);
            assertThat(new BigInteger(1, scalar.toBigEndian())).isEqualTo(a);
        }
    }

    @ParameterizedTest
    @MethodSource("moduli")
    void reducesWideInputsAtAnOffset(Modulus modulus) {
        for (int length : new int[] {32, 48, 64}) {
            for (BigInteger value : samples(modulus.value, 8 * length, 500)) {
                byte[] bytes = new byte[length + 20];
                Arrays.fill(bytes, (byte) -1);
                BigIntegers.asUnsignedByteArray(value, bytes, 11, length);
                long[] out = Modulus.zero();
                modulus.reduce(bytes, 11, length, out);
                assertThat(out).isEqualTo(limbs(value.mod(modulus.value)));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("moduli")
    void decodesOnlyWhatIsBelowTheModulus(Modulus modulus) {
        for (BigInteger value : samples(modulus.value, 256, 200)) {
            long[] out = Modulus.zero();
            boolean below = value.compareTo(modulus.value) < 0;
            assertThat(modulus.decode(BigIntegers.asUnsignedByteArray(32, value), 0, out))
                    .isEqualTo(below);
            if (below) {
                assertThat(out).isEqualTo(limbs(value));
            }
        }
    }
}

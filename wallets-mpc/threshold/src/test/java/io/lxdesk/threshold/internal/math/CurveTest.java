package io.lxdesk.threshold.internal.math;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECCurve;
import org.bouncycastle.math.ec.ECFieldElement;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** BouncyCastle has no Edwards group, so its Weierstrass form of Curve25519 is mapped over as RFC 7748 describes. */
class CurveTest {
    private static final Curve ED = Edwards25519.CURVE;
    private static final X9ECParameters K1 = CustomNamedCurves.getByName("secp256k1");
    private static final X9ECParameters WEIERSTRASS = CustomNamedCurves.getByName("curve25519");
    private static final BigInteger P = WEIERSTRASS.getCurve().getField().getCharacteristic();

    /** The root of -486664 that takes the base point to one with an even x. */
    private static final BigInteger SCALE = scale();

    private final SeededRandom random = new SeededRandom(1);

    static Stream<Curve> curves() {
        return Stream.of(Secp256k1.CURVE, ED);
    }

    private static BigInteger scale() {
        BigInteger root = WEIERSTRASS
                .getCurve()
                .fromBigInteger(BigInteger.valueOf(-486664).mod(P))
                .sqrt()
                .toBigInteger();
        return edwards(WEIERSTRASS.getG(), root)[31] < 0 ? P.subtract(root) : root;
    }

    private static byte[] edwards(ECPoint point, BigInteger scale) {
        ECPoint affine = point.normalize();
        BigInteger shift =
                BigInteger.valueOf(486662).multiply(BigInteger.valueOf(3).modInverse(P));
        BigInteger u = affine.getAffineXCoord().toBigInteger().subtract(shift).mod(P);
        BigInteger v = affine.getAffineYCoord().toBigInteger();
        BigInteger x = v.signum() == 0
                ? ZERO
                : scale.multiply(u).multiply(v.modInverse(P)).mod(P);
        BigInteger y = u.subtract(ONE).multiply(u.add(ONE).modInverse(P)).mod(P);
        return littleEndian(x.testBit(0) ? y.setBit(255) : y);
    }

    private static byte[] littleEndian(BigInteger value) {
        return org.bouncycastle.util.Arrays.reverse(BigIntegers.asUnsignedByteArray(32, value));
    }

    private static byte[] bytes(Curve curve, BigInteger value) {
        return curve == ED ? littleEndian(value) : BigIntegers.asUnsignedByteArray(32, value);
    }

    private static Scalar scalar(Curve curve, BigInteger value) {
        return curve.decodeScalar(bytes(curve, value)).orElseThrow();
    }

    private static X9ECParameters reference(Curve curve) {
        return curve == ED ? WEIERSTRASS : K1;
    }

    private static void assertSame(Curve curve, Point ours, ECPoint theirs) {
        assertThat(ours.isIdentity()).isEqualTo(theirs.isInfinity());
        if (!theirs.isInfinity()) {
            byte[] expected = curve == ED ? edwards(theirs, SCALE) : theirs.getEncoded(true);
            assertThat(ours.toBytes()).isEqualTo(expected);
            assertThat(curve.decodePoint(expected).orElseThrow().isSameAs(ours)).isTrue();
        }
    }

    private List<BigInteger> scalars(Curve curve) {
        BigInteger q = reference(curve).getN();
        return Stream.concat(
                        Stream.of(
                                ZERO,
                                ONE,
                                TWO,
                                BigInteger.valueOf(16),
                                q.subtract(ONE),
                                ONE.shiftLeft(252),
                                ONE.shiftLeft(252).subtract(ONE)),
                        Stream.generate(() -> new BigInteger(320, random).mod(q))
                                .limit(6))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("curves")
    void addsSubtractsAndDoublesAsBouncyCastleDoes(Curve curve) {
        List<BigInteger> scalars = scalars(curve);
        for (BigInteger a : scalars) {
            Point ours = curve.times(scalar(curve, a));
            ECPoint theirs = reference(curve).getG().multiply(a);
            long[][] doubled = Curve.coordinates(ours.coordinates.length);
            curve.twice(ours.coordinates, doubled, Curve.coordinates(Curve.SCRATCH));
            assertSame(curve, new Point(curve, doubled), theirs.twice());
            for (BigInteger b : scalars) {
                Point other = curve.times(scalar(curve, b));
                ECPoint theirOther = reference(curve).getG().multiply(b);
                assertSame(curve, ours.plus(other), theirs.add(theirOther));
                assertSame(curve, ours.minus(other), theirs.subtract(theirOther));
                assertThat(ours.isSameAs(other)).isEqualTo(a.equals(b));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("curves")
    void multipliesFixedAndVariableBasesAsBouncyCastleDoes(Curve curve) {
        for (BigInteger a : List.of(ZERO, ONE, new BigInteger(250, random))) {
            Point base = curve.times(scalar(curve, a));
            FixedBase table = new FixedBase(base);
            for (BigInteger b : scalars(curve)) {
                ECPoint expected = reference(curve).getG().multiply(a).multiply(b);
                assertSame(curve, base.times(scalar(curve, b)), expected);
                assertSame(curve, table.times(scalar(curve, b)), expected);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("curves")
    void refusesTheIdentityWrongLengthsAndScalarsFromTheOrderUp(Curve curve) {
        byte[] generator = curve.generator().toBytes();
        assertThat(curve.decodePoint(curve.identity().toBytes())).isEmpty();
        for (int change : new int[] {-1, 1, -32}) {
            assertThat(curve.decodePoint(Arrays.copyOf(generator, generator.length + change)))
                    .isEmpty();
            assertThat(curve.decodeScalar(new byte[32 + change])).isEmpty();
        }
        BigInteger q = reference(curve).getN();
        assertThat(curve.decodeScalar(bytes(curve, q))).isEmpty();
        assertThat(curve.encode(curve.reduce(bytes(curve, q.add(TWO))))).isEqualTo(bytes(curve, TWO));
    }

    @Test
    void secp256k1RefusesOtherPrefixesUnreducedXAndPointsOffTheCurve() {
        Secp256k1 curve = Secp256k1.CURVE;
        byte[] bytes = curve.generator().toBytes();
        for (int prefix = 0; prefix < 256; prefix++) {
            bytes[0] = (byte) prefix;
            assertThat(curve.decodePoint(bytes).isPresent()).isEqualTo(prefix == 2 || prefix == 3);
        }
        for (int small = 0; small < 40; small++) {
            BigInteger x = BigInteger.valueOf(small);
            boolean onCurve = K1.getCurve()
                            .fromBigInteger(x.pow(3).add(BigInteger.valueOf(7)))
                            .sqrt()
                    != null;
            assertThat(curve.liftX(bytes(curve, x)).isPresent()).isEqualTo(onCurve);
            assertThat(curve.liftX(bytes(curve, x.add(curve.field.value)))).isEmpty();
        }
    }

    /** BouncyCastle's own decoder would refuse a point outside the group. */
    private static Stream<ECPoint> weierstrassPointAt(BigInteger x) {
        ECCurve curve = WEIERSTRASS.getCurve();
        ECFieldElement element = curve.fromBigInteger(x);
        return Stream.ofNullable(element.square()
                        .add(curve.getA())
                        .multiply(element)
                        .add(curve.getB())
                        .sqrt())
                .map(y -> curve.createPoint(x, y.toBigInteger()));
    }

    @Test
    void ed25519RefusesEverySmallOrderAndMixedOrderPoint() {
        ECPoint torsion = Stream.iterate(ONE, ONE::add)
                .flatMap(CurveTest::weierstrassPointAt)
                .map(point -> ECAlgorithms.referenceMultiply(point, WEIERSTRASS.getN()))
                .filter(point -> !point.timesPow2(2).isInfinity())
                .findFirst()
                .orElseThrow();
        ECPoint small = torsion;
        for (int i = 1; i < 8; i++) {
            byte[] mixed = edwards(small.add(WEIERSTRASS.getG()), SCALE);
            assertThat(Ed25519.validatePublicKeyPartial(mixed, 0))
                    .as("it is on the curve")
                    .isTrue();
            assertThat(ED.decodePoint(mixed)).isEmpty();
            assertThat(ED.decodePoint(edwards(small, SCALE))).isEmpty();
            small = small.add(torsion);
        }
    }

    @Test
    void ed25519AcceptsJustWhatBouncyCastlesFullValidationDoes() {
        List<byte[]> candidates = new ArrayList<>();
        for (int small = -2; small < 19; small++) {
            for (BigInteger y : List.of(P.add(BigInteger.valueOf(small)), BigInteger.valueOf(small + 2))) {
                candidates.addAll(List.of(littleEndian(y), littleEndian(y.setBit(255))));
            }
        }
        IntStream.range(0, 300).forEach(i -> candidates.add(random.bytes(32)));
        assertThat(candidates).anyMatch(bytes -> ED.decodePoint(bytes).isPresent());
        for (byte[] bytes : candidates) {
            assertThat(ED.decodePoint(bytes).isPresent()).isEqualTo(Ed25519.validatePublicKeyFull(bytes, 0));
        }
    }

    @Test
    void drawsAgainRatherThanGiveAZeroSecret() {
        assertThat(ED.randomScalar(new SeededRandom(1, new byte[64])).isZero()).isFalse();
    }
}

package io.lxdesk.threshold.internal.math;

import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The group of Ed25519, in extended coordinates X, Y, Z and T, with the encodings of RFC 8032. */
public final class Edwards25519 extends Curve {
    public static final Edwards25519 CURVE = new Edwards25519();

    private static final String GENERATOR = "5866666666666666666666666666666666666666666666666666666666666666";
    private static final int LAST = Modulus.BYTES - 1;

    private final long[] one = field.montgomeryOf(BigInteger.ONE);
    private final long[] d = field.montgomeryOf(
            BigInteger.valueOf(-121665).multiply(BigInteger.valueOf(121666).modInverse(field.value)));
    private final long[] rootOfMinusOne =
            field.montgomeryOf(BigInteger.TWO.modPow(field.value.shiftRight(2), field.value));
    private final BigInteger rootExponent =
            field.value.add(BigInteger.valueOf(3)).shiftRight(3);

    private Edwards25519() {
        super(
                "ed25519",
                BigInteger.ONE.shiftLeft(255).subtract(BigInteger.valueOf(19)),
                BigInteger.ONE.shiftLeft(252).add(new BigInteger("27742317777372353535851937790883648493")),
                Modulus.BYTES);
    }

    @Override
    public Point identity() {
        return new Point(this, new long[][] {Modulus.zero(), one.clone(), one.clone(), Modulus.zero()});
    }

    @Override
    Point generator() {
        return decodePoint(HexFormat.of().parseHex(GENERATOR)).orElseThrow();
    }

    @Override
    public Optional<Point> decodePoint(byte[] bytes) {
        if (bytes.length != pointSize) {
            return Optional.empty();
        }
        byte[] bigEndian = reorder(bytes);
        bigEndian[0] &= 0x7F;
        long[] y = coordinateOf(bigEndian, 0);
        long[] x = y == null ? null : xFor(y);
        // Only the identity and the point of order two have an x of zero.
        if (y == null || x == null || Modulus.isZero(x)) {
            return Optional.empty();
        }
        if (parityOf(x) != ((bytes[LAST] >> 7) & 1)) {
            field.negate(x, x);
        }
        Point point = new Point(this, new long[][] {x, y, one.clone(), product(x, y)}, bytes.clone());
        // The curve has eight times the group's points. The order itself is no scalar, so this takes one less.
        return point.times(scalar(1).negated()).plus(point).isIdentity() ? Optional.of(point) : Optional.empty();
    }

    private long @Nullable [] xFor(long[] y) {
        long[] numerator = product(y, y);
        long[] denominator = product(numerator, d);
        field.subtract(numerator, one, numerator);
        field.add(denominator, one, denominator);
        long[] square = product(numerator, field.inverse(denominator));
        long[] x = field.power(square, rootExponent);
        if (!Modulus.areEqual(product(x, x), square)) {
            x = product(x, rootOfMinusOne);
        }
        return Modulus.areEqual(product(x, x), square) ? x : null;
    }

    @Override
    byte[] encode(long[][] point) {
        long[] scale = field.inverse(point[2]);
        byte[] bytes = reorder(bytesOf(product(point[1], scale)));
        bytes[LAST] |= (byte) (parityOf(product(point[0], scale)) << 7);
        return bytes;
    }

    @Override
    void add(long[][] p, long[][] q, long[][] out, long[][] scratch) {
        long[] xx = scratch[0];
        long[] yy = scratch[1];
        long[] zz = scratch[2];
        long[] tt = scratch[3];
        long[] xTop = scratch[4];
        long[] xBottom = scratch[5];
        long[] yTop = scratch[6];
        long[] yBottom = scratch[7];
        field.multiply(p[0], q[0], xx);
        field.multiply(p[1], q[1], yy);
        field.multiply(p[2], q[2], zz);
        field.multiply(p[3], q[3], tt);
        field.multiply(tt, d, tt);
        cross(p[0], p[1], q[0], q[1], xx, yy, xTop, scratch[8]);
        field.add(zz, tt, xBottom);
        field.add(yy, xx, yTop);
        field.subtract(zz, tt, yBottom);

        field.multiply(xTop, yBottom, out[0]);
        field.multiply(yTop, xBottom, out[1]);
        field.multiply(xBottom, yBottom, out[2]);
        field.multiply(xTop, yTop, out[3]);
    }

    @Override
    void twice(long[][] p, long[][] out, long[][] scratch) {
        add(p, p, out, scratch);
    }

    @Override
    long[][] negate(long[][] p) {
        long[][] negation = {Modulus.zero(), p[1], p[2], Modulus.zero()};
        field.negate(p[0], negation[0]);
        field.negate(p[3], negation[3]);
        return negation;
    }

    @Override
    byte[] reorder(byte[] bytes) {
        return org.bouncycastle.util.Arrays.reverse(bytes);
    }
}

package io.lxdesk.threshold.internal.math;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;

/** The curve y^2 = x^3 + 7, with the complete formulas of Renes, Costello and Batina. */
public final class Secp256k1 extends Curve {
    public static final Secp256k1 CURVE = new Secp256k1();

    private static final String GENERATOR = "0279be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798";

    private final long[] one = field.montgomeryOf(BigInteger.ONE);
    private final long[] seven = field.montgomeryOf(BigInteger.valueOf(7));
    private final long[] threeB = field.montgomeryOf(BigInteger.valueOf(21));
    private final BigInteger rootExponent = field.value.add(BigInteger.ONE).shiftRight(2);

    private Secp256k1() {
        super(
                "secp256k1",
                BigInteger.ONE.shiftLeft(256).subtract(BigInteger.valueOf(0x1_0000_03D1L)),
                new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16),
                1 + Modulus.BYTES);
    }

    /** The 32 bytes of a point's x. */
    public static byte[] xOf(Point point) {
        return Arrays.copyOfRange(point.toBytes(), 1, 1 + Modulus.BYTES);
    }

    public static boolean hasOddY(Point point) {
        return point.toBytes()[0] == 3;
    }

    /** The point with this x and an even y. */
    public Optional<Point> liftX(byte[] x) {
        return decodePoint(org.bouncycastle.util.Arrays.prepend(x, (byte) 2));
    }

    @Override
    public Point identity() {
        return new Point(this, new long[][] {Modulus.zero(), one.clone(), Modulus.zero()});
    }

    @Override
    Point generator() {
        return decodePoint(HexFormat.of().parseHex(GENERATOR)).orElseThrow();
    }

    @Override
    public Optional<Point> decodePoint(byte[] bytes) {
        long[] x = bytes.length == pointSize && (bytes[0] | 1) == 3 ? coordinateOf(bytes, 1) : null;
        if (x == null) {
            return Optional.empty();
        }
        long[] square = product(product(x, x), x);
        field.add(square, seven, square);
        long[] y = field.power(square, rootExponent);
        if (!Modulus.areEqual(product(y, y), square)) {
            return Optional.empty();
        }
        if (parityOf(y) != (bytes[0] & 1)) {
            field.negate(y, y);
        }
        return Optional.of(new Point(this, new long[][] {x, y, one.clone()}, bytes.clone()));
    }

    @Override
    byte[] encode(long[][] point) {
        long[] scale = field.inverse(point[2]);
        return org.bouncycastle.util.Arrays.prepend(
                bytesOf(product(point[0], scale)), (byte) (2 + parityOf(product(point[1], scale))));
    }

    @Override
    void add(long[][] p, long[][] q, long[][] out, long[][] scratch) {
        long[] xx = scratch[0];
        long[] yy = scratch[1];
        long[] zz = scratch[2];
        long[] xy = scratch[3];
        long[] yz = scratch[4];
        long[] xz = scratch[5];
        long[] sum = scratch[6];
        long[] difference = scratch[7];
        long[] spare = scratch[8];
        field.multiply(p[0], q[0], xx);
        field.multiply(p[1], q[1], yy);
        field.multiply(p[2], q[2], zz);
        cross(p[0], p[1], q[0], q[1], xx, yy, xy, spare);
        cross(p[1], p[2], q[1], q[2], yy, zz, yz, spare);
        cross(p[0], p[2], q[0], q[2], xx, zz, xz, spare);
        field.multiply(zz, threeB, zz);
        field.multiply(xz, threeB, xz);
        field.add(xx, xx, spare);
        field.add(xx, spare, xx);
        field.add(yy, zz, sum);
        field.subtract(yy, zz, difference);

        field.multiply(xy, difference, out[0]);
        field.multiply(yz, xz, spare);
        field.subtract(out[0], spare, out[0]);
        field.multiply(sum, difference, out[1]);
        field.multiply(xx, xz, spare);
        field.add(out[1], spare, out[1]);
        field.multiply(yz, sum, out[2]);
        field.multiply(xx, xy, spare);
        field.add(out[2], spare, out[2]);
    }

    @Override
    void twice(long[][] p, long[][] out, long[][] scratch) {
        long[] yy = scratch[0];
        long[] zz = scratch[1];
        long[] xy = scratch[2];
        long[] yz = scratch[3];
        long[] eightYy = scratch[4];
        long[] sum = scratch[5];
        long[] difference = scratch[6];
        field.multiply(p[1], p[1], yy);
        field.multiply(p[2], p[2], zz);
        field.multiply(p[0], p[1], xy);
        field.multiply(p[1], p[2], yz);
        field.multiply(zz, threeB, zz);
        field.add(yy, yy, eightYy);
        field.add(eightYy, eightYy, eightYy);
        field.add(eightYy, eightYy, eightYy);
        field.add(yy, zz, sum);
        field.add(zz, zz, difference);
        field.add(difference, zz, difference);
        field.subtract(yy, difference, difference);

        field.multiply(xy, difference, out[0]);
        field.add(out[0], out[0], out[0]);
        field.multiply(sum, difference, out[1]);
        field.multiply(eightYy, zz, zz);
        field.add(out[1], zz, out[1]);
        field.multiply(eightYy, yz, out[2]);
    }

    @Override
    long[][] negate(long[][] p) {
        long[] y = Modulus.zero();
        field.negate(p[1], y);
        return new long[][] {p[0], y, p[2]};
    }

    @Override
    byte[] reorder(byte[] bytes) {
        return bytes.clone();
    }
}

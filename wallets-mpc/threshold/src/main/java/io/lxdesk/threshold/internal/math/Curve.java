package io.lxdesk.threshold.internal.math;

import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A group of prime order, with its encodings. Points are projective coordinates in Montgomery form, and the formulas
 * are complete: the identity and equal operands take the same steps as any others. Immutable.
 */
public abstract sealed class Curve permits Secp256k1, Edwards25519 {
    /** What {@link #add} and {@link #twice} may use for their working. */
    static final int SCRATCH = 9;

    public final String name;
    public final Modulus order;
    public final int pointSize;
    final Modulus field;
    private volatile @Nullable FixedBase generatorTable;

    Curve(String name, BigInteger prime, BigInteger order, int pointSize) {
        this.name = name;
        this.field = new Modulus(prime);
        this.order = new Modulus(order);
        this.pointSize = pointSize;
    }

    public abstract Point identity();

    abstract Point generator();

    /** Refuses any encoding but the canonical one of a point of the group other than the identity. */
    public abstract Optional<Point> decodePoint(byte[] bytes);

    abstract byte[] encode(long[][] point);

    /** {@code out} may be an operand. */
    abstract void add(long[][] p, long[][] q, long[][] out, long[][] scratch);

    abstract void twice(long[][] p, long[][] out, long[][] scratch);

    abstract long[][] negate(long[][] p);

    /** Converts a number between big-endian and the group's own byte order, either way, in a new array. */
    abstract byte[] reorder(byte[] bytes);

    /** The generator times a scalar that may be secret. */
    public final Point times(Scalar scalar) {
        FixedBase table = generatorTable;
        if (table == null) {
            table = new FixedBase(generator());
            generatorTable = table;
        }
        return table.times(scalar);
    }

    public final Scalar scalar(int small) {
        return new Scalar(order, Modulus.small(small));
    }

    /** Never zero. */
    public final Scalar randomScalar(SecureRandom random) {
        byte[] wide = new byte[2 * Modulus.BYTES];
        Scalar scalar;
        do {
            random.nextBytes(wide);
            scalar = reduceBigEndian(wide, 0, wide.length);
        } while (scalar.isZero());
        Arrays.fill(wide, (byte) 0);
        return scalar;
    }

    /** From 32, 48 or 64 bytes in the group's byte order. */
    public final Scalar reduce(byte[] bytes) {
        byte[] bigEndian = reorder(bytes);
        Scalar scalar = reduceBigEndian(bigEndian, 0, bytes.length);
        Arrays.fill(bigEndian, (byte) 0);
        return scalar;
    }

    final Scalar reduceBigEndian(byte[] bytes, int offset, int length) {
        long[] limbs = Modulus.zero();
        order.reduce(bytes, offset, length, limbs);
        return new Scalar(order, limbs);
    }

    /** Refuses a number that is not below the order. */
    public final Optional<Scalar> decodeScalar(byte[] bytes) {
        long[] limbs = Modulus.zero();
        byte[] bigEndian = reorder(bytes);
        boolean valid = bytes.length == Modulus.BYTES && order.decode(bigEndian, 0, limbs);
        Arrays.fill(bigEndian, (byte) 0);
        return valid ? Optional.of(new Scalar(order, limbs)) : Optional.empty();
    }

    public final byte[] encode(Scalar scalar) {
        byte[] bigEndian = scalar.toBigEndian();
        byte[] bytes = reorder(bigEndian);
        Arrays.fill(bigEndian, (byte) 0);
        return bytes;
    }

    static long[][] coordinates(int count) {
        long[][] all = new long[count][];
        Arrays.setAll(all, i -> Modulus.zero());
        return all;
    }

    final long[] product(long[] a, long[] b) {
        long[] product = Modulus.zero();
        field.multiply(a, b, product);
        return product;
    }

    /** A coordinate as 32 big-endian bytes. */
    final byte[] bytesOf(long[] coordinate) {
        long[] plain = Modulus.zero();
        byte[] bytes = new byte[Modulus.BYTES];
        field.fromMontgomery(coordinate, plain);
        Modulus.encode(plain, bytes, 0);
        return bytes;
    }

    final int parityOf(long[] coordinate) {
        return bytesOf(coordinate)[Modulus.BYTES - 1] & 1;
    }

    /** Null unless the bytes are below the field's prime. */
    final long @Nullable [] coordinateOf(byte[] bigEndian, int offset) {
        long[] limbs = Modulus.zero();
        if (!field.decode(bigEndian, offset, limbs)) {
            return null;
        }
        field.toMontgomery(limbs, limbs);
        return limbs;
    }

    /** Sets {@code out} to (a1 + a2)(b1 + b2) - first - second, which is the cross term a1 b2 + a2 b1. */
    final void cross(
            long[] a1, long[] a2, long[] b1, long[] b2, long[] first, long[] second, long[] out, long[] spare) {
        field.add(a1, a2, out);
        field.add(b1, b2, spare);
        field.multiply(out, spare, out);
        field.subtract(out, first, out);
        field.subtract(out, second, out);
    }
}

package io.lxdesk.threshold.internal.math;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Arithmetic modulo an odd number of 253 to 256 bits, on five limbs of 52 bits, lowest first. Inputs and outputs are
 * fully reduced, and an output may be one of the inputs. Tests compare it with {@link BigInteger}.
 */
public final class Modulus {
    public static final int BYTES = 32;

    private static final int LIMBS = 5;
    private static final int WIDTH = 52;
    private static final long MASK = (1L << WIDTH) - 1;

    /** Everything below two to this power is already reduced. */
    private static final int LOW_BITS = 252;

    // With both factors shifted this far, the high word of their product is its upper limb, and the low word its lower.
    private static final int ALIGN = (Long.SIZE - WIDTH) / 2;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final long[] ZERO = zero();
    private static final long[] ONE = small(1);

    final BigInteger value;
    private final long m0;
    private final long m1;
    private final long m2;
    private final long m3;
    private final long m4;
    private final long negatedInverse;
    private final long[] radixSquared;
    private final long[] highFactor;
    private final BigInteger inversionExponent;

    Modulus(BigInteger value) {
        long[] limbs = limbsOf(value);
        this.value = value;
        this.m0 = limbs[0];
        this.m1 = limbs[1];
        this.m2 = limbs[2];
        this.m3 = limbs[3];
        this.m4 = limbs[4];
        this.negatedInverse =
                value.negate().modInverse(BigInteger.ONE.shiftLeft(WIDTH)).longValue();
        this.radixSquared = montgomeryOf(BigInteger.ONE.shiftLeft(LIMBS * WIDTH));
        this.highFactor = montgomeryOf(BigInteger.ONE.shiftLeft(LOW_BITS));
        this.inversionExponent = value.subtract(BigInteger.TWO);
    }

    public static long[] zero() {
        return new long[LIMBS];
    }

    static long[] small(int number) {
        return new long[] {Integer.toUnsignedLong(number), 0, 0, 0, 0};
    }

    /** A public constant times the radix, 2^260. */
    long[] montgomeryOf(BigInteger constant) {
        return limbsOf(constant.shiftLeft(LIMBS * WIDTH).mod(value));
    }

    private static long[] limbsOf(BigInteger constant) {
        long[] limbs = zero();
        Arrays.setAll(limbs, i -> constant.shiftRight(i * WIDTH).longValue() & MASK);
        return limbs;
    }

    /** Montgomery's product: a times b, divided by the radix. {@code a} need only be below the radix. */
    public void multiply(long[] a, long[] b, long[] out) {
        long b0 = b[0] << ALIGN;
        long b1 = b[1] << ALIGN;
        long b2 = b[2] << ALIGN;
        long b3 = b[3] << ALIGN;
        long b4 = b[4] << ALIGN;
        long n0 = m0 << ALIGN;
        long n1 = m1 << ALIGN;
        long n2 = m2 << ALIGN;
        long n3 = m3 << ALIGN;
        long n4 = m4 << ALIGN;
        long t0 = 0;
        long t1 = 0;
        long t2 = 0;
        long t3 = 0;
        long t4 = 0;
        for (int i = 0; i < LIMBS; i++) {
            long x = a[i] << ALIGN;
            long lowest = t0 + low(x, b0);
            long k = ((lowest * negatedInverse) & MASK) << ALIGN;
            long carry = (lowest + low(k, n0)) >>> WIDTH;
            t0 = t1 + high(x, b0) + low(x, b1) + high(k, n0) + low(k, n1) + carry;
            t1 = t2 + high(x, b1) + low(x, b2) + high(k, n1) + low(k, n2);
            t2 = t3 + high(x, b2) + low(x, b3) + high(k, n2) + low(k, n3);
            t3 = t4 + high(x, b3) + low(x, b4) + high(k, n3) + low(k, n4);
            t4 = high(x, b4) + high(k, n4);
        }
        settle(t0 - m0, t1 - m1, t2 - m2, t3 - m3, t4 - m4, out);
    }

    private static long low(long a, long b) {
        return (a * b) >>> (2 * ALIGN);
    }

    private static long high(long a, long b) {
        return Math.multiplyHigh(a, b);
    }

    public void add(long[] a, long[] b, long[] out) {
        settle(a[0] + b[0] - m0, a[1] + b[1] - m1, a[2] + b[2] - m2, a[3] + b[3] - m3, a[4] + b[4] - m4, out);
    }

    public void subtract(long[] a, long[] b, long[] out) {
        settle(a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3], a[4] - b[4], out);
    }

    void negate(long[] a, long[] out) {
        subtract(ZERO, a, out);
    }

    /** Reduces signed, uncarried limbs whose value is at least minus the modulus and below the modulus. */
    private void settle(long t0, long t1, long t2, long t3, long t4, long[] out) {
        long negative = (t4 + ((t3 + ((t2 + ((t1 + (t0 >> WIDTH)) >> WIDTH)) >> WIDTH)) >> WIDTH)) >> 63;
        long r0 = t0 + (m0 & negative);
        long r1 = t1 + (m1 & negative) + (r0 >> WIDTH);
        long r2 = t2 + (m2 & negative) + (r1 >> WIDTH);
        long r3 = t3 + (m3 & negative) + (r2 >> WIDTH);
        out[4] = t4 + (m4 & negative) + (r3 >> WIDTH);
        out[0] = r0 & MASK;
        out[1] = r1 & MASK;
        out[2] = r2 & MASK;
        out[3] = r3 & MASK;
    }

    /** Multiplies by the radix, which cancels the division in one {@link #multiply}. */
    public void toMontgomery(long[] a, long[] out) {
        multiply(a, radixSquared, out);
    }

    void fromMontgomery(long[] a, long[] out) {
        multiply(a, ONE, out);
    }

    /** In Montgomery form. The exponent is public, and alone steers the loop. */
    long[] power(long[] base, BigInteger exponent) {
        long[][] powers = new long[16][LIMBS];
        toMontgomery(ONE, powers[0]);
        for (int i = 1; i < powers.length; i++) {
            multiply(powers[i - 1], base, powers[i]);
        }
        long[] result = powers[0].clone();
        for (byte digits : exponent.toByteArray()) {
            for (int shift = 4; shift >= 0; shift -= 4) {
                for (int i = 0; i < 4; i++) {
                    multiply(result, result, result);
                }
                multiply(result, powers[(digits >> shift) & 15], result);
            }
        }
        return result;
    }

    /** In Montgomery form. Zero gives zero. */
    long[] inverse(long[] a) {
        return power(a, inversionExponent);
    }

    /** Reads 32 big-endian bytes, and says whether they are below the modulus. If not, {@code out} is unusable. */
    public boolean decode(byte[] bytes, int offset, long[] out) {
        split(
                word(bytes, offset, BYTES, 0),
                word(bytes, offset, BYTES, 1),
                word(bytes, offset, BYTES, 2),
                word(bytes, offset, BYTES, 3),
                out);
        long borrow = (out[0] - m0) >> WIDTH;
        borrow = (out[1] - m1 + borrow) >> WIDTH;
        borrow = (out[2] - m2 + borrow) >> WIDTH;
        borrow = (out[3] - m3 + borrow) >> WIDTH;
        return out[4] - m4 + borrow < 0;
    }

    /** Reduces 32, 48 or 64 big-endian bytes. */
    public void reduce(byte[] bytes, int offset, int length, long[] out) {
        long w3 = word(bytes, offset, length, 3);
        long w4 = word(bytes, offset, length, 4);
        long w5 = word(bytes, offset, length, 5);
        long w6 = word(bytes, offset, length, 6);
        long w7 = word(bytes, offset, length, 7);
        out[0] = (w3 >>> 60 | w4 << 4) & MASK;
        out[1] = (w4 >>> 48 | w5 << 16) & MASK;
        out[2] = (w5 >>> 36 | w6 << 28) & MASK;
        out[3] = (w6 >>> 24 | w7 << 40) & MASK;
        out[4] = w7 >>> 12;
        multiply(out, highFactor, out);
        long t0 = out[0] - m0;
        long t1 = out[1] - m1;
        long t2 = out[2] - m2;
        long t3 = out[3] - m3;
        long t4 = out[4] - m4;
        split(
                word(bytes, offset, length, 0),
                word(bytes, offset, length, 1),
                word(bytes, offset, length, 2),
                w3 & (-1L >>> 4),
                out);
        settle(t0 + out[0], t1 + out[1], t2 + out[2], t3 + out[3], t4 + out[4], out);
    }

    private static long word(byte[] bytes, int offset, int length, int index) {
        int at = length - (index + 1) * Long.BYTES;
        return at < 0 ? 0 : (long) WORDS.get(bytes, offset + at);
    }

    private static void split(long w0, long w1, long w2, long w3, long[] out) {
        out[0] = w0 & MASK;
        out[1] = (w0 >>> 52 | w1 << 12) & MASK;
        out[2] = (w1 >>> 40 | w2 << 24) & MASK;
        out[3] = (w2 >>> 28 | w3 << 36) & MASK;
        out[4] = w3 >>> 16;
    }

    /** Writes 32 big-endian bytes. */
    public static void encode(long[] a, byte[] out, int offset) {
        WORDS.set(out, offset, a[3] >>> 36 | a[4] << 16);
        WORDS.set(out, offset + 8, a[2] >>> 24 | a[3] << 28);
        WORDS.set(out, offset + 16, a[1] >>> 12 | a[2] << 40);
        WORDS.set(out, offset + 24, a[0] | a[1] << 52);
    }

    /** Copies {@code a} over {@code out} if the mask is all ones, and does nothing if it is zero. */
    public static void select(long mask, long[] a, long[] out) {
        for (int i = 0; i < LIMBS; i++) {
            out[i] ^= (out[i] ^ a[i]) & mask;
        }
    }

    static boolean isZero(long[] a) {
        return areEqual(a, ZERO);
    }

    static boolean areEqual(long[] a, long[] b) {
        return ((a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[3] ^ b[3]) | (a[4] ^ b[4])) == 0;
    }

    /** Four bits of a value, counted from the lowest. */
    static int nibble(long[] a, int index) {
        return (int) (a[index / (WIDTH / 4)] >>> (4 * (index % (WIDTH / 4)))) & 15;
    }
}

package io.lxdesk.threshold.internal.math;

import java.util.Arrays;
import java.util.Collection;

/** A number modulo a group's order. It never changes, except by {@link #wipe}. */
public final class Scalar {
    private final Modulus order;
    final long[] limbs;

    /** Takes over reduced limbs. */
    public Scalar(Modulus order, long[] limbs) {
        this.order = order;
        this.limbs = limbs;
    }

    public Scalar plus(Scalar other) {
        long[] sum = Modulus.zero();
        order.add(limbs, other.limbs, sum);
        return new Scalar(order, sum);
    }

    public Scalar minus(Scalar other) {
        long[] difference = Modulus.zero();
        order.subtract(limbs, other.limbs, difference);
        return new Scalar(order, difference);
    }

    public Scalar negated() {
        long[] negation = Modulus.zero();
        order.negate(limbs, negation);
        return new Scalar(order, negation);
    }

    public Scalar times(Scalar other) {
        long[] product = montgomeryLimbs();
        order.multiply(product, other.limbs, product);
        return new Scalar(order, product);
    }

    /** This plus a times b. Unlike a chain of calls, it leaves no product behind to be wiped. */
    public Scalar plusProduct(Scalar a, Scalar b) {
        Scalar result = a.times(b);
        order.add(result.limbs, limbs, result.limbs);
        return result;
    }

    /** Leaves no partial sum behind. */
    public Scalar plusAll(Collection<Scalar> others) {
        Scalar sum = copy();
        others.forEach(other -> order.add(sum.limbs, other.limbs, sum.limbs));
        return sum;
    }

    /** Zero gives zero. */
    public Scalar inverse() {
        long[] inverse = order.inverse(montgomeryLimbs());
        order.fromMontgomery(inverse, inverse);
        return new Scalar(order, inverse);
    }

    public boolean isZero() {
        return Modulus.isZero(limbs);
    }

    /** 32 big-endian bytes, whatever the group. */
    public byte[] toBigEndian() {
        byte[] bytes = new byte[Modulus.BYTES];
        Modulus.encode(limbs, bytes, 0);
        return bytes;
    }

    /** The limbs themselves, to be read by a loop that works in place. */
    public long[] limbs() {
        return limbs;
    }

    public long[] montgomeryLimbs() {
        long[] scaled = Modulus.zero();
        order.toMontgomery(limbs, scaled);
        return scaled;
    }

    public Scalar copy() {
        return new Scalar(order, limbs.clone());
    }

    public void wipe() {
        Arrays.fill(limbs, 0);
    }

    @Override
    public String toString() {
        return "Scalar[redacted]";
    }
}

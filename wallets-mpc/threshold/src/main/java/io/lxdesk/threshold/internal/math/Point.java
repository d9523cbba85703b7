package io.lxdesk.threshold.internal.math;

import org.jspecify.annotations.Nullable;

/** An element of a {@link Curve}. Immutable. */
public final class Point {
    static final int WINDOW = 4;
    static final int WINDOWS = 256 / WINDOW;

    final Curve curve;
    final long[][] coordinates;

    // Kept, because working it out costs an inversion.
    private volatile byte @Nullable [] encoded;

    Point(Curve curve, long[][] coordinates) {
        this(curve, coordinates, null);
    }

    Point(Curve curve, long[][] coordinates, byte @Nullable [] encoded) {
        this.curve = curve;
        this.coordinates = coordinates;
        this.encoded = encoded;
    }

    public Point plus(Point other) {
        long[][] sum = Curve.coordinates(coordinates.length);
        curve.add(coordinates, other.coordinates, sum, Curve.coordinates(Curve.SCRATCH));
        return new Point(curve, sum);
    }

    public Point negated() {
        return new Point(curve, curve.negate(coordinates));
    }

    public Point minus(Point other) {
        return plus(other.negated());
    }

    /** The scalar may be secret. */
    public Point times(Scalar scalar) {
        long[][] scratch = Curve.coordinates(Curve.SCRATCH);
        long[][][] multiples = multiples(scratch);
        long[][] result = curve.identity().coordinates;
        long[][] entry = Curve.coordinates(coordinates.length);
        for (int window = WINDOWS - 1; window >= 0; window--) {
            for (int i = 0; i < WINDOW; i++) {
                curve.twice(result, result, scratch);
            }
            pick(multiples, Modulus.nibble(scalar.limbs, window), entry);
            curve.add(result, entry, result, scratch);
        }
        return new Point(curve, result);
    }

    /** This point times 0 to 15. */
    long[][][] multiples(long[][] scratch) {
        long[][][] multiples = new long[1 << WINDOW][][];
        multiples[0] = curve.identity().coordinates;
        for (int i = 1; i < multiples.length; i++) {
            multiples[i] = Curve.coordinates(coordinates.length);
            curve.add(multiples[i - 1], coordinates, multiples[i], scratch);
        }
        return multiples;
    }

    /** Reads every entry, so that the cache does not show which was wanted. */
    static void pick(long[][][] entries, int index, long[][] out) {
        for (int i = 0; i < entries.length; i++) {
            long wanted = ((long) (i ^ index) - 1) >> 63;
            for (int c = 0; c < out.length; c++) {
                Modulus.select(wanted, entries[i][c], out[c]);
            }
        }
    }

    public boolean isIdentity() {
        return isSameAs(curve.identity());
    }

    /** Compares both coordinates, whatever the first gives. */
    @SuppressWarnings("ShortCircuitBoolean")
    public boolean isSameAs(Point other) {
        long[][] p = coordinates;
        long[][] q = other.coordinates;
        boolean sameX = Modulus.areEqual(curve.product(p[0], q[2]), curve.product(q[0], p[2]));
        boolean sameY = Modulus.areEqual(curve.product(p[1], q[2]), curve.product(q[1], p[2]));
        return sameX & sameY;
    }

    /** The identity gives bytes that no decoder accepts. */
    public byte[] toBytes() {
        byte[] bytes = encoded;
        if (bytes == null) {
            bytes = curve.encode(coordinates);
            encoded = bytes;
        }
        return bytes.clone();
    }
}

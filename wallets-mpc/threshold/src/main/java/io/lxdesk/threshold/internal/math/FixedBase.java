package io.lxdesk.threshold.internal.math;

/** A point's multiples, which make multiplying it about three times as quick. Making them costs five products. */
public final class FixedBase {
    private final Curve curve;
    private final long[][][][] windows = new long[Point.WINDOWS][][][];

    public FixedBase(Point base) {
        this.curve = base.curve;
        long[][] scratch = Curve.coordinates(Curve.SCRATCH);
        Point power = base;
        for (int window = 0; window < windows.length; window++) {
            windows[window] = power.multiples(scratch);
            power = power.plus(new Point(curve, windows[window][(1 << Point.WINDOW) - 1]));
        }
    }

    /** The scalar may be secret. */
    public Point times(Scalar scalar) {
        long[][] scratch = Curve.coordinates(Curve.SCRATCH);
        long[][] result = curve.identity().coordinates;
        long[][] entry = Curve.coordinates(result.length);
        for (int window = 0; window < windows.length; window++) {
            Point.pick(windows[window], Modulus.nibble(scalar.limbs, window), entry);
            curve.add(result, entry, result, scratch);
        }
        return new Point(curve, result);
    }
}

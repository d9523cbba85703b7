package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import java.util.List;

/** A dealer's polynomial in public: its coefficients times the generator, and proof that it knows the first. */
@SuppressWarnings("ArrayRecordComponent") // It only carries them.
record Deal(List<Point> coefficients, byte[] chainPart, byte[] salt, Point proofPoint, Scalar proofScalar) {
    static byte[] commitment(byte[] sid0, int dealer, List<Point> coefficients, byte[] chainPart, byte[] salt) {
        return Hash.of("comF")
                .add(sid0)
                .add(dealer)
                .addAll(coefficients.stream().map(Point::toBytes).toList())
                .add(chainPart)
                .add(salt)
                .bytes();
    }

    /** With the session and the dealer in it, a proof cannot be copied. */
    static Scalar challenge(Curve curve, byte[] sid1, int dealer, Point constant, Point proofPoint) {
        return Hash.of("pok")
                .add(sid1)
                .add(dealer)
                .add(constant)
                .add(proofPoint)
                .scalar(curve);
    }

    boolean isProven(Curve curve, byte[] sid1, int dealer) {
        Point constant = coefficients.get(0);
        return curve.times(proofScalar)
                .isSameAs(proofPoint.plus(constant.times(challenge(curve, sid1, dealer, constant, proofPoint))));
    }

    /** The polynomial at a party's id, times the generator. */
    static Point evaluate(Curve curve, List<Point> coefficients, int party) {
        Point sum = coefficients.get(coefficients.size() - 1);
        for (int degree = coefficients.size() - 2; degree >= 0; degree--) {
            sum = sum.times(curve.scalar(party)).plus(coefficients.get(degree));
        }
        return sum;
    }

    void write(Curve curve, Out out) {
        out.list(coefficients, (point, to) -> to.point(point))
                .raw(chainPart)
                .raw(salt)
                .point(proofPoint)
                .scalar(curve, proofScalar);
    }

    static Deal read(Terms terms, In in) {
        Curve curve = terms.curve();
        // One coefficient more would raise the threshold without a sign, and could lock the key for good.
        if (in.i32() != terms.threshold()) {
            throw new IllegalArgumentException("its polynomial does not have " + terms.threshold() + " coefficients");
        }
        return new Deal(
                in.repeat(terms.threshold(), from -> from.point(curve)),
                in.raw(Hash.SIZE),
                in.raw(Hash.SIZE),
                in.point(curve),
                in.scalar(curve));
    }
}

package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Scalar;
import java.util.Collection;
import java.util.List;

/** Sets of party ids, always in ascending order, and the interpolation over them. */
public final class Parties {
    public static final int MAX_ID = 255;

    private Parties() {}

    /** Id 0 would be dealt the secret itself, and a repeated id would divide by zero. */
    public static List<Integer> check(Collection<Integer> ids) {
        int previous = 0;
        for (int id : ids) {
            if (id <= previous || id > MAX_ID) {
                throw new IllegalArgumentException(
                        "party ids must be distinct, ascending and from 1 to " + MAX_ID + ", not " + ids);
            }
            previous = id;
        }
        return List.copyOf(ids);
    }

    public static List<Integer> read(In in) {
        return check(in.list(MAX_ID, In::i32));
    }

    public static List<Integer> without(Collection<Integer> ids, int self) {
        return ids.stream().filter(id -> id != self).toList();
    }

    /** What a party's share is multiplied by, so that the acting parties' shares add up to the secret. */
    public static Scalar lagrange(Curve curve, int party, Collection<Integer> acting) {
        Scalar numerator = curve.scalar(1);
        Scalar denominator = curve.scalar(1);
        for (int other : without(acting, party)) {
            numerator = numerator.times(curve.scalar(other));
            denominator = denominator.times(curve.scalar(other).minus(curve.scalar(party)));
        }
        return numerator.times(denominator.inverse());
    }
}

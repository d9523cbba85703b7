package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.signing.Signature;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.FixedBase;
import io.lxdesk.threshold.internal.math.Modulus;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A public key that puts signers' shares together, and lets out only a signature that it has checked. Immutable. */
public final class EcdsaKey {
    private static final Curve CURVE = Secp256k1.CURVE;

    private final FixedBase multiples;

    public EcdsaKey(Point publicKey) {
        this.multiples = new FixedBase(publicKey);
    }

    static Scalar toScalar(byte[] digest) {
        if (digest.length != Modulus.BYTES) {
            throw new IllegalArgumentException("a digest has 32 bytes, not " + digest.length);
        }
        return CURVE.reduce(digest);
    }

    static Scalar rOf(Point noncePoint) {
        return CURVE.reduce(Secp256k1.xOf(noncePoint));
    }

    /** Throws {@link Abort} if any share is wrong. Which one cannot be told. */
    public Signature combine(byte[] digest, List<SignatureShare> shares) {
        SignatureShare first = shares.get(0);
        if (!shares.stream()
                .allMatch(share -> Arrays.equals(share.sessionId(), first.sessionId())
                        && Arrays.equals(share.noncePoint(), first.noncePoint()))) {
            throw new Abort("the signers' shares come from different sessions");
        }
        Scalar u = shares.stream().map(SignatureShare::u).reduce(CURVE.scalar(0), Scalar::plus);
        Scalar w = shares.stream().map(SignatureShare::w).reduce(CURVE.scalar(0), Scalar::plus);
        // This refuses an x at or above the order too, which no recovery id of 0 or 1 could describe.
        Optional<Scalar> r = CURVE.decodeScalar(Arrays.copyOfRange(first.noncePoint(), 1, CURVE.pointSize));
        if (u.isZero() || w.isZero() || r.isEmpty() || r.get().isZero()) {
            throw new Abort("the signers' shares give no signature");
        }
        Scalar both = u.times(w).inverse();
        Scalar s = w.times(w).times(both);
        Scalar inverseOfS = u.times(u).times(both);
        // The whole point is compared, and not just its x as ECDSA would, so shares that give -s fail too.
        Point expected = CURVE.times(toScalar(digest).times(inverseOfS))
                .plus(multiples.times(r.get().times(inverseOfS)));
        if (expected.isIdentity() || !Arrays.equals(expected.toBytes(), first.noncePoint())) {
            throw new Abort("the signers' shares do not give a valid signature");
        }
        return Signature.of(
                new BigInteger(1, r.get().toBigEndian()),
                new BigInteger(1, s.toBigEndian()),
                first.noncePoint()[0] & 1);
    }
}

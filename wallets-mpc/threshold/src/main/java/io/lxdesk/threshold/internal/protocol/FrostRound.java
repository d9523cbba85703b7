package io.lxdesk.threshold.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.util.SortedMap;

/** What follows from the message and every signer's commitments, for signers and for whoever collects their shares. */
final class FrostRound {
    /** A signer's two nonces, times the generator. */
    record Commitment(Point hiding, Point binding) {
        Out write(Out out) {
            return out.point(hiding).point(binding);
        }

        static Commitment read(Curve curve, In in) {
            return new Commitment(in.point(curve), in.point(curve));
        }
    }

    final Point nonce;
    final Scalar challenge;
    private final FrostKey key;
    private final Curve curve;
    private final SortedMap<Integer, Commitment> commitments;
    private final byte[] transcript;

    /** Minus one where BIP-340 needs the nonce negated, and otherwise one. */
    private final Scalar nonceSign;

    FrostRound(FrostKey key, SortedMap<Integer, Commitment> commitments, byte[] message) {
        FrostSuite suite = key.suite;
        this.key = key;
        this.curve = suite.curve();
        this.commitments = commitments;
        Out list = new Out();
        commitments.forEach((signer, commitment) -> commitment.write(list.scalar(curve, curve.scalar(signer))));
        this.transcript = new Out()
                .point(key.point)
                .raw(suite.digest("msg", message))
                .raw(suite.digest("com", list.toBytes()))
                .toBytes();
        Point sum = commitments.keySet().stream().map(this::nonceOf).reduce(curve.identity(), Point::plus);
        if (sum.isIdentity()) {
            throw new Abort("the signers' nonces add up to nothing");
        }
        boolean flip = suite.isBip340() && Secp256k1.hasOddY(sum);
        this.nonce = flip ? sum.negated() : sum;
        this.nonceSign = flip ? curve.scalar(1).negated() : curve.scalar(1);
        this.challenge = suite.challenge(nonce, key.point, message);
    }

    /** The same for all who saw the same key, message and commitments. */
    byte[] view() {
        return Hash.of("view").add(transcript).bytes();
    }

    byte[] bindingInput(int signer) {
        return new Out().raw(transcript).scalar(curve, curve.scalar(signer)).toBytes();
    }

    Scalar bindingFactor(int signer) {
        return key.suite.toScalar("rho", bindingInput(signer));
    }

    Scalar respond(int signer, Scalar hiding, Scalar binding, Scalar secret) {
        // Either term, with the response, would give away the share.
        Scalar ownNonce = hiding.plusProduct(bindingFactor(signer), binding);
        Scalar weighted = weight(signer).times(secret);
        Scalar response = weighted.plusProduct(nonceSign, ownNonce);
        ownNonce.wipe();
        weighted.wipe();
        return response;
    }

    boolean accepts(int signer, Scalar response) {
        return curve.times(response)
                .isSameAs(nonceOf(signer)
                        .times(nonceSign)
                        .plus(key.conf.publicShare(signer).times(weight(signer))));
    }

    private Point nonceOf(int signer) {
        Commitment commitment = requireNonNull(commitments.get(signer));
        return commitment.hiding().plus(commitment.binding().times(bindingFactor(signer)));
    }

    private Scalar weight(int signer) {
        return challenge.times(key.sign).times(Parties.lagrange(curve, signer, commitments.keySet()));
    }
}

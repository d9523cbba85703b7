package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;

/** One signer's last message of ECDSA. It tells nothing that the signature does not, so anyone may collect them. */
@SuppressWarnings("ArrayRecordComponent") // It only carries them.
public record SignatureShare(byte[] sessionId, byte[] noncePoint, Scalar u, Scalar w) {
    private static final Curve CURVE = Secp256k1.CURVE;

    public void write(Out out) {
        out.raw(sessionId).raw(noncePoint).scalar(CURVE, u).scalar(CURVE, w);
    }

    public static SignatureShare read(In in) {
        return new SignatureShare(in.raw(Hash.SIZE), in.raw(CURVE.pointSize), in.scalar(CURVE), in.scalar(CURVE));
    }
}

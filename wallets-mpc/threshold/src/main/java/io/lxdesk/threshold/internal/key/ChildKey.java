package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Modulus;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * A derived public key. No child's secret or share is ever formed: with the chain code it would give the root's.
 *
 * @param offset the child's secret less the root's
 */
public record ChildKey(Point publicKey, Scalar offset) {
    public static ChildKey of(KeyConf conf, KeyPath path) {
        if (conf.terms.scheme() != KeyScheme.ED25519) {
            return derive(conf.publicKey, conf.chainCode(), path);
        }
        if (!path.equals(KeyPath.ROOT)) {
            throw new IllegalArgumentException("an Ed25519 key has no derivation");
        }
        return new ChildKey(conf.publicKey, conf.terms.curve().scalar(0));
    }

    public static ChildKey derive(Point root, byte[] rootChainCode, KeyPath path) {
        Curve curve = Secp256k1.CURVE;
        ChildKey key = new ChildKey(root, curve.scalar(0));
        byte[] chainCode = rootChainCode;
        for (int index : path.indexes()) {
            byte[] input = new Out().point(key.publicKey).i32(index).toBytes();
            byte[] output = new byte[2 * Modulus.BYTES];
            HMac hmac = new HMac(new SHA512Digest());
            hmac.init(new KeyParameter(chainCode));
            hmac.update(input, 0, input.length);
            hmac.doFinal(output, 0);
            chainCode = Arrays.copyOfRange(output, Modulus.BYTES, output.length);
            key = key.plus(Arrays.copyOf(output, Modulus.BYTES))
                    .orElseThrow(() -> new IllegalArgumentException(path + " has no key; take the next index"));
        }
        return key;
    }

    /** Adds a tweak to a key of secp256k1. Empty if it is no scalar or gives the identity. */
    public Optional<ChildKey> plus(byte[] tweak) {
        return Secp256k1.CURVE
                .decodeScalar(tweak)
                .map(step -> new ChildKey(publicKey.plus(Secp256k1.CURVE.times(step)), offset.plus(step)))
                .filter(child -> !child.publicKey.isIdentity());
    }
}

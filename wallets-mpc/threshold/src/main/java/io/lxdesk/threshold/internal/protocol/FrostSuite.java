package io.lxdesk.threshold.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Edwards25519;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Modulus;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.digests.SHA512Digest;
import org.bouncycastle.crypto.hash2curve.impl.XmdMessageExpansion;

/** The hashes of a FROST ciphersuite. */
record FrostSuite(Curve curve, String prefix, boolean isBip340) {
    static final FrostSuite ED25519 = new FrostSuite(Edwards25519.CURVE, "FROST-ED25519-SHA512-v1", false);

    /** RFC 9591's secp256k1 suite under a prefix of our own, with Bitcoin's challenge and even points. */
    static final FrostSuite BIP340 = new FrostSuite(Secp256k1.CURVE, Hash.VERSION + "-bip340", true);

    private static final int SECURITY_BITS = 128;

    /** H1 and H3, and H2 where it has a tag. */
    Scalar toScalar(String tag, byte[] input) {
        byte[] wide = curve instanceof Edwards25519
                ? digest(tag, input)
                : new XmdMessageExpansion(new SHA256Digest(), SECURITY_BITS)
                        .expandMessage(input, (prefix + tag).getBytes(UTF_8), Hash.WIDE_SCALAR);
        Scalar scalar = curve.reduce(wide);
        Arrays.fill(wide, (byte) 0);
        return scalar;
    }

    /** H4 and H5. */
    byte[] digest(String tag, byte[] input) {
        return hash(
                curve instanceof Edwards25519 ? new SHA512Digest() : new SHA256Digest(),
                (prefix + tag).getBytes(UTF_8),
                input);
    }

    Scalar challenge(Point nonce, Point key, byte[] message) {
        if (isBip340) {
            return curve.reduce(taggedHash(
                    "BIP0340/challenge",
                    new Out()
                            .raw(Secp256k1.xOf(nonce))
                            .raw(Secp256k1.xOf(key))
                            .raw(message)
                            .toBytes()));
        }
        byte[] input = new Out().point(nonce).point(key).raw(message).toBytes();
        return curve instanceof Edwards25519 ? curve.reduce(hash(new SHA512Digest(), input)) : toScalar("chal", input);
    }

    /** Every point must be of prime order, so Ed25519's cofactor would change nothing. */
    boolean verifies(byte[] key, byte[] message, byte[] signature) {
        int split = signature.length - Modulus.BYTES;
        if (split < 0) {
            return false;
        }
        Optional<Point> point = decode(key);
        Optional<Point> nonce = decode(Arrays.copyOf(signature, split));
        Optional<Scalar> z = curve.decodeScalar(Arrays.copyOfRange(signature, split, signature.length));
        return point.isPresent()
                && nonce.isPresent()
                && z.isPresent()
                && curve.times(z.get())
                        .isSameAs(nonce.get().plus(point.get().times(challenge(nonce.get(), point.get(), message))));
    }

    byte[] encode(Point point) {
        return isBip340 ? Secp256k1.xOf(point) : point.toBytes();
    }

    private Optional<Point> decode(byte[] bytes) {
        return isBip340 ? Secp256k1.CURVE.liftX(bytes) : curve.decodePoint(bytes);
    }

    static byte[] taggedHash(String tag, byte[] input) {
        byte[] tagHash = hash(new SHA256Digest(), tag.getBytes(UTF_8));
        return hash(new SHA256Digest(), tagHash, tagHash, input);
    }

    private static byte[] hash(Digest digest, byte[]... parts) {
        for (byte[] part : parts) {
            digest.update(part, 0, part.length);
        }
        byte[] hash = new byte[digest.getDigestSize()];
        digest.doFinal(hash, 0);
        return hash;
    }
}

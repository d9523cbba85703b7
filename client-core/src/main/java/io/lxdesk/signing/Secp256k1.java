package io.lxdesk.signing;

import java.math.BigInteger;
import java.util.Optional;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.signers.HMacDSAKCalculator;
import org.bouncycastle.math.ec.ECAlgorithms;
import org.bouncycastle.math.ec.ECPoint;
import org.bouncycastle.math.ec.FixedPointCombMultiplier;
import org.bouncycastle.util.BigIntegers;

/** ECDSA with key recovery, on BouncyCastle's curve arithmetic. */
final class Secp256k1 {
    private static final X9ECParameters CURVE = CustomNamedCurves.getByName("secp256k1");
    static final BigInteger ORDER = CURVE.getN();

    private Secp256k1() {}

    static boolean isScalar(BigInteger value) {
        return value.signum() > 0 && value.compareTo(ORDER) < 0;
    }

    static byte[] publicKey(BigInteger privateKey) {
        return timesGenerator(privateKey).getEncoded(false);
    }

    static byte[] uncompressed(byte[] publicKey) {
        if (publicKey.length != 33 && publicKey.length != 65) {
            throw new IllegalArgumentException("a public key has 33 or 65 bytes, not " + publicKey.length);
        }
        return CURVE.getCurve().decodePoint(publicKey).getEncoded(false);
    }

    /** RFC 6979. BouncyCastle's signer drops the nonce point, and finding its parity again would cost a recovery. */
    static Signature sign(BigInteger privateKey, byte[] digest) {
        BigInteger z = toInteger(digest);
        HMacDSAKCalculator nonces = new HMacDSAKCalculator(new SHA256Digest());
        nonces.init(ORDER, privateKey, digest);
        while (true) {
            BigInteger k = nonces.nextK();
            ECPoint point = timesGenerator(k);
            BigInteger r = point.getAffineXCoord().toBigInteger();
            BigInteger s = BigIntegers.modOddInverse(ORDER, k)
                    .multiply(z.add(privateKey.multiply(r)))
                    .mod(ORDER);
            // An x at or above the order has no recovery id of 0 or 1.
            if (isScalar(r) && isScalar(s)) {
                return Signature.of(r, s, point.getAffineYCoord().testBitZero() ? 1 : 0);
            }
        }
    }

    /** Returns the uncompressed public key. */
    static Optional<byte[]> recover(byte[] digest, BigInteger r, BigInteger s, int recoveryId) {
        BigInteger z = toInteger(digest);
        byte[] compressed = BigIntegers.asUnsignedByteArray(33, r);
        compressed[0] = (byte) (2 + recoveryId);
        ECPoint noncePoint;
        try {
            noncePoint = CURVE.getCurve().decodePoint(compressed);
        } catch (IllegalArgumentException notOnCurve) {
            return Optional.empty();
        }
        BigInteger inverse = BigIntegers.modOddInverseVar(ORDER, r);
        ECPoint key = ECAlgorithms.sumOfTwoMultiplies(
                CURVE.getG(),
                z.negate().multiply(inverse).mod(ORDER),
                noncePoint,
                s.multiply(inverse).mod(ORDER));
        return key.isInfinity() ? Optional.empty() : Optional.of(key.getEncoded(false));
    }

    private static ECPoint timesGenerator(BigInteger scalar) {
        return new FixedPointCombMultiplier().multiply(CURVE.getG(), scalar).normalize();
    }

    private static BigInteger toInteger(byte[] digest) {
        if (digest.length != 32) {
            throw new IllegalArgumentException("a digest has 32 bytes, not " + digest.length);
        }
        return new BigInteger(1, digest);
    }
}

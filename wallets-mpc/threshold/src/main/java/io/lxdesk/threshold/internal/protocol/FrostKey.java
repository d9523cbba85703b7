package io.lxdesk.threshold.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.ChildKey;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The key that a FROST signature verifies under: the root, or for BIP-340 a child of it that may be tweaked for
 * Taproot. Its secret is {@link #sign} times the root's, plus {@link #offset}. Immutable.
 */
public final class FrostKey {
    final FrostSuite suite;
    final KeyConf conf;
    final Point point;
    final Scalar sign;
    final Scalar offset;

    FrostKey(FrostSuite suite, KeyConf conf, ChildKey key, Scalar sign) {
        boolean flip = suite.isBip340() && Secp256k1.hasOddY(key.publicKey());
        this.suite = suite;
        this.conf = conf;
        this.point = flip ? key.publicKey().negated() : key.publicKey();
        this.sign = flip ? sign.negated() : sign;
        this.offset = flip ? key.offset().negated() : key.offset();
    }

    /** {@code scriptRoot} is null for no Taproot tweak, and empty for an output with no scripts. */
    public static FrostKey of(KeyConf conf, KeyPath path, byte @Nullable [] scriptRoot) {
        FrostSuite suite = switch (conf.terms.scheme()) {
            case ED25519 -> FrostSuite.ED25519;
            case BIP340 -> FrostSuite.BIP340;
            case ECDSA -> throw new IllegalArgumentException("key " + conf.terms.keyId() + " is for ECDSA");
        };
        FrostKey inner =
                new FrostKey(suite, conf, ChildKey.of(conf, path), suite.curve().scalar(1));
        if (scriptRoot == null) {
            return inner;
        }
        if (!suite.isBip340() || (scriptRoot.length != 0 && scriptRoot.length != Hash.SIZE)) {
            throw new IllegalArgumentException("Taproot takes a BIP-340 key, and a script root of 32 bytes or none");
        }
        byte[] tweak = FrostSuite.taggedHash(
                "TapTweak", new Out().raw(inner.toBytes()).raw(scriptRoot).toBytes());
        ChildKey output = new ChildKey(inner.point, inner.offset)
                .plus(tweak)
                .orElseThrow(() -> new IllegalArgumentException("this script root gives no output key"));
        return new FrostKey(suite, conf, output, inner.sign);
    }

    /** 32 bytes, as the scheme's verifiers take it. */
    public byte[] toBytes() {
        return suite.encode(point);
    }

    /**
     * Puts the signers' shares together, and lets out only a signature that verifies.
     *
     * @param shares each signer's result of {@link Frost}
     * @throws Abort naming a signer whose share is wrong, if they all saw the same commitments
     */
    public byte[] combine(byte[] message, SortedMap<Integer, byte[]> shares) {
        Curve curve = suite.curve();
        List<Integer> signers = conf.checkSigners(List.copyOf(shares.keySet()));
        SortedMap<Integer, FrostRound.Commitment> commitments = new TreeMap<>();
        Map<Integer, Scalar> responses = new TreeMap<>();
        Set<ByteBuffer> views = new HashSet<>();
        shares.forEach((signer, share) -> responses.put(signer, Abort.parse(signer, share, in -> {
            commitments.put(signer, FrostRound.Commitment.read(curve, in));
            views.add(ByteBuffer.wrap(in.raw(Hash.SIZE)));
            return in.scalar(curve);
        })));
        FrostRound round = new FrostRound(this, commitments, message);
        if (!views.equals(Set.of(ByteBuffer.wrap(round.view())))) {
            throw new Abort("the signers did not all see the same commitments and message");
        }
        Scalar z = responses.values().stream().reduce(round.challenge.times(offset), Scalar::plus);
        byte[] signature =
                new Out().raw(suite.encode(round.nonce)).scalar(curve, z).toBytes();
        if (suite.verifies(toBytes(), message, signature)) {
            return signature;
        }
        for (int signer : signers) {
            if (!round.accepts(signer, requireNonNull(responses.get(signer)))) {
                throw new Abort(signer, "sent a wrong share of the signature");
            }
        }
        throw new Abort("the signers' shares do not give a valid signature");
    }
}

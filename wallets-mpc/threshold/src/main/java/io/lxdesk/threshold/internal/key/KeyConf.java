package io.lxdesk.threshold.internal.key;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Everything public about a key in one epoch. Two are equal if their hashes are. Immutable. */
public final class KeyConf {
    public final Terms terms;
    public final Point publicKey;
    private final byte[] sessionId;
    private final byte[] chainCode;

    /** In the order of the roster. */
    private final List<Point> publicShares;

    private final byte[] hash;

    public KeyConf(Terms terms, byte[] sessionId, Point publicKey, List<Point> publicShares, byte[] chainCode) {
        this.terms = terms;
        this.sessionId = sessionId.clone();
        this.publicKey = publicKey;
        this.publicShares = List.copyOf(publicShares);
        this.chainCode = chainCode.clone();
        // The scheme comes last. Without it, a certificate could be passed off as that of another scheme's key.
        this.hash = terms.addTo(Hash.of("conf").add(sessionId).add(terms.keyId()))
                .add(publicKey)
                .addAll(publicShares.stream().map(Point::toBytes).toList())
                .add(chainCode)
                .add(terms.scheme().name())
                .bytes();
    }

    public byte[] hash() {
        return hash.clone();
    }

    public byte[] chainCode() {
        return chainCode.clone();
    }

    public Point publicShare(int party) {
        return publicShares.get(terms.ids().indexOf(party));
    }

    /** Whether the other is an epoch of the same key. */
    public boolean isSameKeyAs(KeyConf other) {
        return terms.keyId().equals(other.terms.keyId())
                && terms.scheme() == other.terms.scheme()
                && publicKey.isSameAs(other.publicKey)
                && Arrays.equals(chainCode, other.chainCode);
    }

    /** Throws unless these are exactly a threshold of its parties. */
    public List<Integer> checkSigners(List<Integer> signers) {
        if (signers.size() != terms.threshold() || !terms.roster().keySet().containsAll(signers)) {
            throw new IllegalArgumentException(
                    "the signers must be " + terms.threshold() + " of " + terms.ids() + ", not " + signers);
        }
        return Parties.check(signers);
    }

    public void write(Out out) {
        terms.write(out);
        out.raw(sessionId).point(publicKey);
        publicShares.forEach(out::point);
        out.raw(chainCode);
    }

    public static KeyConf read(In in) {
        Terms terms = Terms.read(in);
        return new KeyConf(
                terms,
                in.raw(Hash.SIZE),
                in.point(terms.curve()),
                in.repeat(terms.roster().size(), from -> from.point(terms.curve())),
                in.raw(Hash.SIZE));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof KeyConf that && Arrays.equals(hash, that.hash);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(hash);
    }
}

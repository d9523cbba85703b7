package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.SeededRandom;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.math.ec.ECPoint;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.Sign;

/** One set of ECDSA signers, with guards that note whom they ban. */
final class Ecdsa {
    static final byte[] REQUEST = {1};
    static final byte[] DIGEST = new SeededRandom(0).bytes(32);

    private static final ECDomainParameters DOMAIN = new ECDomainParameters(CustomNamedCurves.getByName("secp256k1"));

    final Keys keys;
    final List<Integer> signers;
    final List<String> bans = new ArrayList<>();
    final Map<Integer, SeededRandom> randoms = new HashMap<>();
    KeyPath path = KeyPath.ROOT;

    Ecdsa(Keys keys, List<Integer> signers) {
        this.keys = keys;
        this.signers = signers;
    }

    static Ecdsa pair() {
        return new Ecdsa(Keys.of(KeyScheme.ECDSA, 2, 3), List.of(1, 2));
    }

    Guard guard(int self) {
        return (peer, check, passes) -> {
            if (!passes.getAsBoolean()) {
                bans.add(self + " bans " + peer);
                throw new Ban(peer, check);
            }
        };
    }

    Dkls.Signer signer(KeyShare share) {
        return new Dkls.Signer(
                share, signers, path, guard(share.id), randoms.computeIfAbsent(share.id, SeededRandom::new));
    }

    Dkls<SignatureShare> signing(int id) {
        return Dkls.signing(signer(keys.copy(id)), REQUEST, DIGEST);
    }

    Dkls<Presignature> presigning(int id) {
        return Dkls.presigning(signer(keys.copy(id)), REQUEST);
    }

    Run<SignatureShare> sign(Run.Cheat cheat) {
        return new Run<>(signers.stream().map(this::signing).toList(), cheat);
    }

    /** Combines the shares, and has BouncyCastle verify the signature and web3j recover its key. */
    static void assertSigns(Point key, byte[] digest, Collection<SignatureShare> shares) {
        byte[] bytes = new EcdsaKey(key).combine(digest, List.copyOf(shares)).toBytes();
        BigInteger r = new BigInteger(1, bytes, 0, 32);
        BigInteger s = new BigInteger(1, bytes, 32, 32);
        ECPoint point = DOMAIN.getCurve().decodePoint(key.toBytes());
        ECDSASigner verifier = new ECDSASigner();
        verifier.init(false, new ECPublicKeyParameters(point, DOMAIN));
        assertThat(verifier.verifySignature(digest, r, s)).isTrue();
        assertThat(s).isLessThanOrEqualTo(DOMAIN.getN().shiftRight(1));
        assertThat(Sign.recoverFromSignature(bytes[64] - 27, new ECDSASignature(r, s), digest))
                .isEqualTo(new BigInteger(1, point.getEncoded(false), 1, 64));
    }
}

package io.lxdesk.threshold.internal.protocol;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.ChildKey;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One signer's side of DKLs23, up to its share of the signature. {@link EcdsaKey} puts the shares together. */
public final class Dkls<T> implements Protocol<T> {
    private static final Curve CURVE = Secp256k1.CURVE;

    private final KeyShare share;
    private final List<Integer> signers;
    private final List<Integer> peers;
    private final KeyPath path;
    private final ChildKey child;
    private final byte[] sid0;
    private final Guard guard;
    private final SecureRandom random;
    private final Function<Presignature, T> ending;
    private final Opening opening;
    private final Scalar k;
    private final Scalar phi;
    private final byte[] salt;
    private final Map<Integer, Vole.Bob> asBob = new HashMap<>();

    /** Our shares of every product with a peer's χ, and later of every product with ours. */
    private final List<Vole.Shares> products = new ArrayList<>();

    private Point noncePoint = CURVE.identity();
    private Scalar keyPart = CURVE.scalar(0);
    private Point publicKeyPart = CURVE.identity();

    /** What one signer brings to a session. The session takes the share over, and wipes it. */
    public record Signer(KeyShare share, List<Integer> signers, KeyPath path, Guard guard, SecureRandom random) {}

    private Dkls(Signer signer, byte[] requestId, byte @Nullable [] digest, Function<Presignature, T> ending) {
        KeyConf conf = signer.share().conf;
        this.share = signer.share();
        this.signers = conf.checkSigners(signer.signers());
        if (conf.terms.scheme() != KeyScheme.ECDSA || !signers.contains(share.id)) {
            throw new IllegalArgumentException("this is not an ECDSA key with node " + share.id + " among its signers");
        }
        this.peers = Parties.without(signers, share.id);
        this.path = signer.path();
        this.child = ChildKey.of(conf, path);
        this.guard = signer.guard();
        this.random = signer.random();
        this.ending = ending;
        Hash request = Opening.request(digest == null ? "presign" : "sign", conf.terms, conf, signers, requestId)
                .addIntegers(path.indexes());
        this.sid0 = (digest == null ? request : request.add(CURVE.encode(EcdsaKey.toScalar(digest)))).bytes();
        this.opening = new Opening(sid0);
        this.k = CURVE.randomScalar(random);
        this.phi = CURVE.randomScalar(random);
        this.salt = Opening.randomBytes(random);
    }

    /** Signs a digest, which is fixed before anyone sees the nonce point. */
    public static Dkls<SignatureShare> signing(Signer signer, byte[] requestId, byte[] digest) {
        byte[] fixed = digest.clone();
        return start(signer, requestId, fixed, presignature -> presignature.spendOn(fixed));
    }

    /** Does all that needs no message. */
    public static Dkls<Presignature> presigning(Signer signer, byte[] requestId) {
        return start(signer, requestId, null, presignature -> presignature);
    }

    private static <T> Dkls<T> start(
            Signer signer, byte[] requestId, byte @Nullable [] digest, Function<Presignature, T> ending) {
        try {
            return new Dkls<>(signer, requestId, digest, ending);
        } catch (RuntimeException e) {
            signer.share().wipe();
            throw e;
        }
    }

    @Override
    public byte[] sessionId() {
        return sid0.clone();
    }

    @Override
    public int self() {
        return share.id;
    }

    @Override
    public List<Integer> peers() {
        return peers;
    }

    @Override
    public int rounds() {
        return 2;
    }

    @Override
    public Map<Integer, byte[]> round(int number, Map<Integer, byte[]> received) {
        return number == 1 ? commit() : multiply(received);
    }

    private Map<Integer, byte[]> commit() {
        noncePoint = CURVE.times(k);
        opening.put(share.id, Opening.randomBytes(random), commitment(share.id, noncePoint, salt));
        Map<Integer, byte[]> sent = new TreeMap<>();
        for (int peer : peers) {
            Vole.Bob bob = new Vole.Bob(context(share.id, peer), share.seedsWith(peer), random);
            asBob.put(peer, bob);
            sent.put(peer, opening.write(share.id).raw(bob.extension.message).toBytes());
        }
        return sent;
    }

    private Map<Integer, byte[]> multiply(Map<Integer, byte[]> received) {
        Map<Integer, byte[]> extensions = new TreeMap<>();
        received.forEach((peer, message) -> extensions.put(peer, Abort.parse(peer, message, in -> {
            opening.read(peer, in);
            return in.raw(OtExtension.MESSAGE_SIZE);
        })));
        keyPart = keyPart();
        publicKeyPart = CURVE.times(keyPart);
        Map<Integer, byte[]> sent = new TreeMap<>();
        extensions.forEach((peer, extension) -> {
            PairSeeds seeds = share.seedsWith(peer);
            byte[] context = context(peer, share.id);
            long[][] rows = OtExtension.rowsForAlice(context, seeds, extension, peer, guard);
            byte[] vole = new byte[Vole.MESSAGE_SIZE];
            Scalar mask = CURVE.randomScalar(random);
            Vole.Shares c = Vole.asAlice(
                    context,
                    OtExtension.transcript(context, opening.sid1(), extension),
                    rows,
                    seeds,
                    List.of(k, keyPart, mask),
                    vole);
            mask.wipe();
            products.add(c);
            sent.put(
                    peer,
                    new Out()
                            .raw(opening.sid1())
                            .point(noncePoint)
                            .raw(salt)
                            .point(publicKeyPart)
                            .raw(vole)
                            .point(CURVE.times(c.first()))
                            .point(CURVE.times(c.second()))
                            .scalar(CURVE, phi.minus(requireNonNull(asBob.get(peer)).chi))
                            .toBytes());
        });
        return sent;
    }

    /** An additive part of the child key, hidden by a fresh sharing of zero. */
    private Scalar keyPart() {
        Scalar part = Parties.lagrange(CURVE, share.id, signers).times(share.secret);
        for (int peer : peers) {
            Scalar zero = Hash.of("zero")
                    .add(share.seedsWith(peer).zeroSeed)
                    .add(opening.sid1())
                    .scalar(CURVE);
            Scalar next = share.id < peer ? part.plus(zero) : part.minus(zero);
            part.wipe();
            zero.wipe();
            part = next;
        }
        Scalar derived = part.plus(share.id == signers.get(0) ? child.offset() : CURVE.scalar(0));
        part.wipe();
        return derived;
    }

    /** A peer's second message. */
    private record Reveal(
            int from,
            Point noncePoint,
            Point publicKeyPart,
            Vole.Message vole,
            Point gamma1,
            Point gamma2,
            Scalar psi) {}

    private Reveal open(int peer, byte[] message) {
        return Abort.parse(peer, message, in -> {
            in.raw(Hash.SIZE);
            Point theirNonce = in.point(CURVE);
            opening.requireOpens(peer, commitment(peer, theirNonce, in.raw(Hash.SIZE)));
            return new Reveal(
                    peer,
                    theirNonce,
                    in.point(CURVE),
                    new Vole.Message(in),
                    in.point(CURVE),
                    in.point(CURVE),
                    in.scalar(CURVE));
        });
    }

    @Override
    public T finish(Map<Integer, byte[]> received) {
        opening.requireEchoes(received);
        List<Reveal> reveals = received.entrySet().stream()
                .map(entry -> open(entry.getKey(), entry.getValue()))
                .toList();
        reveals.forEach(this::checkMultiplication);

        Point nonceSum = reveals.stream().map(Reveal::noncePoint).reduce(noncePoint, Point::plus);
        Point keySum = reveals.stream().map(Reveal::publicKeyPart).reduce(publicKeyPart, Point::plus);
        if (!keySum.isSameAs(child.publicKey())) {
            throw new Abort("the signers' parts do not add up to the key");
        }
        if (nonceSum.isIdentity() || EcdsaKey.rOf(nonceSum).isZero()) {
            throw new Abort("the signers' nonces add up to nothing");
        }
        Scalar mask = phi.plusAll(reveals.stream().map(Reveal::psi).toList());
        Scalar u = masked(k, mask, Vole.Shares::first);
        Scalar v = masked(keyPart, mask, Vole.Shares::second);
        mask.wipe();
        return ending.apply(new Presignature(
                opening.sid1(), new Presignature.Use(share.conf, signers, path), nonceSum, u, v, phi.copy()));
    }

    /** Our additive share of the sum of everyone's inputs times the sum of everyone's φ. */
    private Scalar masked(Scalar input, Scalar mask, Function<Vole.Shares, Scalar> column) {
        Scalar own = input.times(mask);
        Scalar sum = own.plusAll(products.stream().map(column).toList());
        own.wipe();
        return sum;
    }

    @SuppressWarnings("ShortCircuitBoolean") // Which of the two failed must not show.
    private void checkMultiplication(Reveal reveal) {
        Vole.Bob bob = requireNonNull(asBob.get(reveal.from()));
        Vole.Shares d = bob.finish(opening.sid1(), reveal.vole(), reveal.from(), guard);
        products.add(d);
        boolean nonceMatches =
                reveal.noncePoint().times(bob.chi).minus(reveal.gamma1()).isSameAs(CURVE.times(d.first()));
        boolean keyMatches =
                reveal.publicKeyPart().times(bob.chi).minus(reveal.gamma2()).isSameAs(CURVE.times(d.second()));
        guard.require(
                reveal.from(),
                "the check that it multiplied its own nonce and key part",
                () -> nonceMatches & keyMatches);
    }

    private byte[] commitment(int party, Point point, byte[] partysSalt) {
        return Hash.of("comR").add(sid0).add(party).add(point).add(partysSalt).bytes();
    }

    private byte[] context(int bob, int alice) {
        return OtExtension.context(sid0, bob, alice, opening.nonce(bob));
    }

    @Override
    public void discard(T result) {
        if (result instanceof Presignature presignature) {
            presignature.destroy();
        }
    }

    @Override
    public void wipe() {
        share.wipe();
        List.of(k, phi, keyPart).forEach(Scalar::wipe);
        asBob.values().forEach(Vole.Bob::wipe);
        products.forEach(Vole.Shares::wipe);
    }
}

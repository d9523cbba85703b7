package io.lxdesk.threshold.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Scalar;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One party's side of key generation, refresh and reshare. Each dealer shares a value among the receivers: a random one
 * for a new key, or its part of the old.
 */
public final class Dealing implements Protocol<Dealing.Result> {
    /** The new epoch, and this party's share of it unless it only dealt. */
    public record Result(KeyConf conf, @Nullable KeyShare share) {}

    private final DealingPlan plan;
    private final Terms terms;
    private final Curve curve;
    private final int self;
    private final List<Integer> peers;
    private final SecureRandom random;
    private final byte[] sid0;
    private final Opening opening;
    private final byte[] chainPart;
    private final byte[] salt;

    /** Empty unless this party deals. */
    private final List<Scalar> polynomial = new ArrayList<>();

    private final List<Point> coefficients = new ArrayList<>();
    private final Map<Integer, Pairing> pairings = new HashMap<>();
    private final Map<Integer, Pairing.Message> pairingMessages = new TreeMap<>();
    private final SortedMap<Integer, Deal> deals = new TreeMap<>();
    private final Map<Integer, Scalar> dealtToUs = new HashMap<>();

    /** {@code oldSecret} is a dealer's share of the old epoch, and is only read. */
    public Dealing(DealingPlan plan, int self, @Nullable Scalar oldSecret, SecureRandom random) {
        List<Integer> participants = List.copyOf(plan.participants().keySet());
        if (!participants.contains(self)) {
            throw new IllegalArgumentException("node " + self + " has no part in this ceremony");
        }
        this.plan = plan;
        this.terms = plan.terms();
        this.curve = terms.curve();
        this.self = self;
        this.peers = Parties.without(participants, self);
        this.random = random;
        Hash request = Opening.request(
                "deal " + terms.scheme().name(),
                terms,
                plan.old(),
                participants,
                plan.requestId().getBytes(UTF_8));
        this.sid0 = terms.addTo(request).addIntegers(plan.dealers()).bytes();
        this.opening = new Opening(sid0);
        this.chainPart = Opening.randomBytes(random);
        this.salt = Opening.randomBytes(random);
        if (deals(self)) {
            polynomial.add(
                    plan.old() == null
                            ? curve.randomScalar(random)
                            : weight(self).times(requireNonNull(oldSecret)));
            while (polynomial.size() < terms.threshold()) {
                polynomial.add(curve.randomScalar(random));
            }
        }
    }

    @Override
    public byte[] sessionId() {
        return sid0.clone();
    }

    @Override
    public int self() {
        return self;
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
        if (number == 1) {
            commit();
        } else {
            received.forEach((peer, message) -> Abort.parse(peer, message, in -> opening.read(peer, in)));
            prove();
        }
        Map<Integer, byte[]> sent = new TreeMap<>();
        peers.forEach(peer -> sent.put(peer, (number == 1 ? opening.write(self) : reveal(peer)).toBytes()));
        return sent;
    }

    private void commit() {
        polynomial.forEach(coefficient -> coefficients.add(curve.times(coefficient)));
        opening.put(
                self,
                Opening.randomBytes(random),
                deals(self) ? Deal.commitment(sid0, self, coefficients, chainPart, salt) : new byte[Hash.SIZE]);
    }

    private void prove() {
        if (deals(self)) {
            Scalar w = curve.randomScalar(random);
            Point proofPoint = curve.times(w);
            Scalar challenge = Deal.challenge(curve, opening.sid1(), self, coefficients.get(0), proofPoint);
            deals.put(
                    self,
                    new Deal(coefficients, chainPart, salt, proofPoint, w.plusProduct(challenge, polynomial.get(0))));
            dealtToUs.put(self, shareFor(self));
            w.wipe();
        }
    }

    private Out reveal(int peer) {
        Out out = new Out().raw(opening.sid1());
        if (deals(self)) {
            requireNonNull(deals.get(self)).write(curve, out);
            if (receives(peer)) {
                Scalar share = shareFor(peer);
                out.scalar(curve, share);
                share.wipe();
            }
        }
        if (pairsWith(peer)) {
            Pairing pairing = new Pairing(opening.sid1(), self, peer, random);
            pairings.put(peer, pairing);
            pairing.write(out);
        }
        return out;
    }

    private Scalar shareFor(int party) {
        Scalar sum = curve.scalar(0);
        for (int degree = polynomial.size() - 1; degree >= 0; degree--) {
            Scalar next = polynomial.get(degree).plusProduct(sum, curve.scalar(party));
            sum.wipe();
            sum = next;
        }
        return sum;
    }

    @Override
    public Result finish(Map<Integer, byte[]> received) {
        opening.requireEchoes(received);
        received.forEach((peer, message) -> Abort.parse(peer, message, in -> read(peer, in))
                .ifPresent(theirs -> pairingMessages.put(peer, theirs)));
        deals.forEach(this::check);
        KeyConf conf = conf();
        if (!receives(self)) {
            return new Result(conf, null);
        }
        Map<Integer, PairSeeds> pairs = new HashMap<>();
        try {
            pairingMessages.forEach((peer, theirs) ->
                    pairs.put(peer, requireNonNull(pairings.get(peer)).finish(theirs)));
        } catch (Abort e) {
            pairs.values().forEach(PairSeeds::wipe);
            throw e;
        }
        return new Result(conf, new KeyShare(conf, self, curve.scalar(0).plusAll(dealtToUs.values()), pairs));
    }

    private Optional<Pairing.Message> read(int peer, In in) {
        in.raw(Hash.SIZE);
        if (deals(peer)) {
            deals.put(peer, Deal.read(terms, in));
            if (receives(self)) {
                dealtToUs.put(peer, in.scalar(curve));
            }
        }
        return pairsWith(peer) ? Optional.of(Pairing.Message.read(in)) : Optional.empty();
    }

    private void check(int dealer, Deal deal) {
        opening.requireOpens(dealer, Deal.commitment(sid0, dealer, deal.coefficients(), deal.chainPart(), deal.salt()));
        if (!deal.isProven(curve, opening.sid1(), dealer)) {
            throw new Abort(dealer, "did not prove that it knows what it dealt");
        }
        if (receives(self)
                && !curve.times(requireNonNull(dealtToUs.get(dealer)))
                        .isSameAs(Deal.evaluate(curve, deal.coefficients(), self))) {
            throw new Abort(dealer, "dealt a share that is not on its polynomial");
        }
        KeyConf old = plan.old();
        if (old != null
                && !deal.coefficients().get(0).isSameAs(old.publicShare(dealer).times(weight(dealer)))) {
            throw new Abort(dealer, "dealt something other than its share");
        }
    }

    private KeyConf conf() {
        List<Point> sums = IntStream.range(0, terms.threshold())
                .mapToObj(degree -> deals.values().stream()
                        .map(deal -> deal.coefficients().get(degree))
                        .reduce(curve.identity(), Point::plus))
                .toList();
        Point publicKey = sums.get(0);
        List<Point> publicShares = terms.ids().stream()
                .map(party -> Deal.evaluate(curve, sums, party))
                .toList();
        if (publicKey.isIdentity() || publicShares.stream().anyMatch(Point::isIdentity)) {
            throw new Abort("the dealings cancel each other");
        }
        KeyConf old = plan.old();
        if (old != null && !publicKey.isSameAs(old.publicKey)) {
            throw new Abort("the dealings do not add up to the old key");
        }
        byte[] chainCode = old != null
                ? old.chainCode()
                : Hash.of("chain")
                        .add(opening.sid1())
                        .addAll(deals.values().stream().map(Deal::chainPart).toList())
                        .bytes();
        return new KeyConf(terms, opening.sid1(), publicKey, publicShares, chainCode);
    }

    private Scalar weight(int dealer) {
        return Parties.lagrange(curve, dealer, plan.dealers());
    }

    private boolean deals(int party) {
        return plan.dealers().contains(party);
    }

    private boolean receives(int party) {
        return terms.roster().containsKey(party);
    }

    private boolean pairsWith(int peer) {
        return terms.scheme() == KeyScheme.ECDSA && receives(self) && receives(peer);
    }

    @Override
    public void wipe() {
        polynomial.forEach(Scalar::wipe);
        dealtToUs.values().forEach(Scalar::wipe);
        pairings.values().forEach(Pairing::wipe);
        pairingMessages.values().forEach(Pairing.Message::wipe);
    }
}

package io.lxdesk.threshold.internal.client;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.threshold.KeyInfo;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.key.Pins;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.protocol.Abort;
import io.lxdesk.threshold.internal.protocol.DealingPlan;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/**
 * An administrator's side of the ceremonies: it asks, collects the signatures into a certificate, and hands that out.
 */
public final class Ceremonies {
    private static final Duration TIMEOUT = Duration.ofMinutes(5);
    /** How many more attempts a node is believed to have seen than a threshold of them have. */
    private static final int MAX_LEAD = 32;

    private final Nodes nodes;

    public Ceremonies(Nodes nodes) {
        this.nodes = nodes;
    }

    public List<KeyInfo> list() {
        Survey survey = nodes.survey("");
        if (survey.answers().isEmpty()) {
            throw survey.nobody();
        }
        return survey.epochs()
                .map(conf -> conf.terms.keyId())
                .distinct()
                .sorted()
                .map(keyId -> survey.info(survey.current(keyId)))
                .toList();
    }

    public KeyInfo show(String keyId) {
        Survey survey = nodes.survey(keyId);
        return survey.info(survey.current(keyId));
    }

    public KeyInfo generate(KeyScheme scheme, int threshold, Collection<Integer> parties, Consumer<String> progress) {
        // Each attempt has a new id, so one that failed can never be mistaken for one that did not.
        String keyId = "key-" + HexFormat.of().toHexDigits(new SecureRandom().nextLong());
        Terms terms = new Terms(keyId, scheme, 1, threshold, roster(parties));
        requireReachable(nodes.survey(keyId), terms);
        return run(new DealingPlan(UUID.randomUUID().toString(), terms, terms.ids(), null), progress);
    }

    public KeyInfo refresh(String keyId, Consumer<String> progress) {
        Survey survey = nodes.survey(keyId);
        Terms old = survey.current(keyId).terms;
        // Enough restored backups outnumber a newer epoch, and refreshing them would undo a reshare without a word.
        for (KeyConf other : survey.epochsOf(keyId)) {
            if (other.terms.epoch() > old.epoch() && !other.terms.hasHoldersOf(old)) {
                throw new LxException(
                        ErrorCode.INVALID_REQUEST,
                        "only epoch " + old.epoch() + " can be dealt from, but epoch " + other.terms.epoch()
                                + " moved the key to " + other.terms.threshold() + " of nodes " + other.terms.ids()
                                + "; reshare it, naming the nodes and threshold that you want");
            }
        }
        return reshare(survey, keyId, old.threshold(), old.ids(), progress);
    }

    public KeyInfo reshare(String keyId, int threshold, Collection<Integer> parties, Consumer<String> progress) {
        return reshare(nodes.survey(keyId), keyId, threshold, parties, progress);
    }

    private KeyInfo reshare(
            Survey survey, String keyId, int threshold, Collection<Integer> parties, Consumer<String> progress) {
        KeyConf old = survey.current(keyId);
        Terms terms = new Terms(keyId, old.terms.scheme(), nextEpoch(survey, old), threshold, roster(parties));
        List<Integer> holders = survey.holders(old);
        if (holders.size() < old.terms.threshold()) {
            throw new LxException(
                    ErrorCode.INSUFFICIENT_SIGNERS,
                    "it takes " + old.terms.threshold() + " of nodes " + old.terms.ids() + " to deal key " + keyId
                            + "; " + survey.obstacles(old));
        }
        requireReachable(survey, terms);
        // A node that is being removed may be the one that cheats, so it deals only if it must.
        List<Integer> staying = holders.stream().filter(parties::contains).toList();
        return run(
                new DealingPlan(
                        UUID.randomUUID().toString(),
                        terms,
                        staying.size() >= old.terms.threshold() ? staying : holders,
                        old),
                progress);
    }

    /**
     * One past every attempt so far. Only so many numbers may follow an epoch, so a node that was taken at its word
     * could use them all up in one failed attempt, and the key could never be dealt again.
     */
    private static int nextEpoch(Survey survey, KeyConf old) {
        List<Integer> claims = survey.answers().keySet().stream()
                .flatMap(id -> survey.status(id, old.terms.keyId()).stream())
                .map(KeyStatus::highestEpoch)
                .sorted(Comparator.reverseOrder())
                .toList();
        int vouched = claims.stream().skip(old.terms.threshold() - 1L).reduce(old.terms.epoch(), Math::max);
        return 1
                + claims.stream()
                        .filter(claim -> claim <= (long) vouched + MAX_LEAD)
                        .reduce(vouched, Math::max);
    }

    private KeyInfo run(DealingPlan plan, Consumer<String> progress) {
        Terms terms = plan.terms();
        List<Integer> participants = List.copyOf(plan.participants().keySet());
        Out request = new Out();
        plan.write(request);
        Certificate certificate;
        try {
            certificate = certify(
                    plan,
                    nodes.askAll(
                            participants,
                            Frame.Type.DEAL,
                            request.toBytes(),
                            Patience.of(TIMEOUT),
                            (id, step) -> progress.accept("node " + id + ": " + step)));
        } catch (NodeFailure e) {
            throw e.toException();
        } catch (Abort e) {
            throw new NodeFailure(0, Refusal.of(e)).toException();
        }
        progress.accept("every node has stored its share; activating epoch " + terms.epoch());
        Out proof = new Out();
        certificate.write(proof);
        nodes.tell(nodes.cluster.ids(), Frame.Type.CERTIFICATE, proof.toBytes());
        Survey after = nodes.survey(terms.keyId());
        if (after.holders(certificate.conf).isEmpty()) {
            throw new LxException(
                    ErrorCode.INSUFFICIENT_SIGNERS,
                    "no node confirmed epoch " + terms.epoch() + " of key " + terms.keyId()
                            + "; once they are back, list the keys to see which epoch is in force");
        }
        return after.info(certificate.conf);
    }

    private static Certificate certify(DealingPlan plan, SortedMap<Integer, byte[]> answers) {
        Set<KeyConf> confs = new HashSet<>();
        Map<Integer, byte[]> signatures = new HashMap<>();
        answers.forEach((id, answer) -> signatures.put(id, Nodes.parse(id, answer, in -> {
            KeyConf claimed = KeyConf.read(in);
            byte[] statement = Certificate.statement(claimed);
            byte[] signature = in.raw(Pins.SIGNATURE_SIZE);
            byte[] signer = Pins.publicKeyOf(requireNonNull(plan.participants().get(id)));
            if (!Ed25519.verify(signature, 0, signer, 0, statement, 0, statement.length)) {
                throw new Abort(id, "did not sign for its share");
            }
            confs.add(claimed);
            return signature;
        })));
        KeyConf conf = confs.iterator().next();
        if (confs.size() > 1
                || !conf.terms.equals(plan.terms())
                || (plan.old() != null && !conf.isSameKeyAs(plan.old()))) {
            throw new Abort("the nodes do not agree on the key that was asked for");
        }
        return new Certificate(
                conf, conf.terms.ids().stream().map(signatures::get).toList());
    }

    private SortedMap<Integer, String> roster(Collection<Integer> parties) {
        SortedMap<Integer, String> roster = new TreeMap<>();
        for (int id : Parties.check(parties.stream().sorted().toList())) {
            roster.put(
                    id,
                    nodes.cluster
                            .node(id)
                            .orElseThrow(() -> new IllegalArgumentException("node " + id + " is not in the cluster"))
                            .identity());
        }
        return roster;
    }

    private static void requireReachable(Survey survey, Terms terms) {
        if (survey.answers().isEmpty()) {
            throw survey.nobody();
        }
        for (int id : terms.ids()) {
            Refusal failure = survey.failures().get(id);
            if (failure != null) {
                throw new LxException(
                        ErrorCode.INSUFFICIENT_SIGNERS,
                        "every node that gets a share must take part; node " + id + ": " + failure.getMessage());
            }
        }
    }
}

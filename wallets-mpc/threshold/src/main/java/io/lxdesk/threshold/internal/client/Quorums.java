package io.lxdesk.threshold.internal.client;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.protocol.Abort;
import io.lxdesk.threshold.internal.rpc.Refusal;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks a live set of signers for one key, keeps to it while it works, and fails over. Any thread may call it. */
public final class Quorums {
    private static final int TRIES_FOR_EACH = 2;
    private static final int MAX_ATTEMPTS = 32;
    private static final int MAX_CONSIDERED = 10_000;

    /** While a new epoch spreads, no epoch may have enough nodes for a moment. */
    private static final Duration SETTLING = Duration.ofSeconds(1);

    /** An epoch, and exactly a threshold of its parties. */
    record Quorum(KeyConf conf, List<Integer> signers) {
        SigningHeader header(KeyPath path) {
            return SigningHeader.of(conf, signers, path, UUID.randomUUID().toString());
        }
    }

    /** The key as it was first seen. Later epochs must be of the same key. */
    public final KeyConf key;

    final Nodes nodes;
    private final AtomicReference<@Nullable Quorum> working = new AtomicReference<>();
    /** Each node's part in failures since it last signed. Without it, one bad node would be tried in set after set. */
    private final Map<Integer, Integer> suspicion = new ConcurrentHashMap<>();

    private Survey latest;
    private long latestNs = System.nanoTime();

    /** Blocks until enough nodes have said what the key is. */
    public Quorums(Nodes nodes, String keyId) {
        this.nodes = nodes;
        this.latest = nodes.survey(keyId);
        this.key = latest.current(keyId);
        // Fewer nodes than the threshold could have made the key up.
        if (latest.holders(key).size() < key.terms.threshold()) {
            throw tooFew(latest, null);
        }
        best(latest, Map.of()).ifPresent(working::set);
    }

    /** Runs the attempt with one quorum after another, until it succeeds or fails for a reason that all would share. */
    <T> T run(Patience patience, Function<Quorum, T> attempt) {
        Map<Quorum, Integer> tries = new HashMap<>();
        NodeFailure worst = null;
        for (int count = 0; count < MAX_ATTEMPTS && !patience.isOver(); count++) {
            Quorum current = working.get();
            Quorum quorum = current != null && !tries.containsKey(current) ? current : choose(patience, tries, worst);
            try {
                T result = attempt.apply(quorum);
                working.set(quorum);
                quorum.signers().forEach(suspicion::remove);
                return result;
            } catch (NodeFailure | Abort e) {
                NodeFailure failure = e instanceof NodeFailure known ? known : new NodeFailure(0, Refusal.of(e));
                if (failure.refusal.isFinal()) {
                    throw failure.toException();
                }
                if (failure.isOnlyImpatience(patience)) {
                    break;
                }
                working.updateAndGet(now -> quorum.equals(now) ? null : now);
                tries.merge(quorum, 1, Integer::sum);
                quorum.signers().forEach(id -> suspicion.merge(id, failure.isOwnFaultOf(id) ? 2 : 1, Integer::sum));
                worst = worst == null || failure.weight() >= worst.weight() ? failure : worst;
                nodes.report(failure.toException());
            }
        }
        throw worst != null && !patience.isOver() ? worst.toException() : timedOut(worst);
    }

    private Quorum choose(Patience patience, Map<Quorum, Integer> tries, @Nullable NodeFailure worst) {
        Patience settling = patience.atMost(SETTLING);
        while (true) {
            Survey survey = freshSurvey(patience, tries);
            Optional<Quorum> best = best(survey, tries);
            if (best.isPresent()) {
                return best.get();
            } else if (patience.isOver()) {
                throw timedOut(worst);
            } else if (worst != null && best(survey, Map.of()).isPresent()) {
                throw worst.toException();
            } else if (epochs(survey).size() < 2 || settling.isOver()) {
                throw tooFew(survey, worst);
            }
            settling.pause(Duration.ofMillis(20));
        }
    }

    /** Callers who fail together share one survey. */
    private Survey freshSurvey(Patience patience, Map<Quorum, Integer> tries) {
        long askedNs = System.nanoTime();
        synchronized (this) {
            if (latestNs - askedNs > 0) {
                return latest;
            }
            Survey survey = nodes.survey(
                    key.terms.keyId(), patience, sofar -> best(sofar, tries).isPresent());
            // One that its caller cut short says nothing about the nodes.
            if (!patience.isOver()) {
                latest = survey;
                latestNs = System.nanoTime();
            }
            return survey;
        }
    }

    private List<KeyConf> epochs(Survey survey) {
        return survey.epochsOf(key.terms.keyId()).stream()
                .filter(key::isSameKeyAs)
                .toList();
    }

    private Optional<Quorum> best(Survey survey, Map<Quorum, Integer> tries) {
        List<Quorum> possible = new ArrayList<>();
        Map<Integer, Integer> suspected = new HashMap<>(suspicion);
        for (KeyConf conf : epochs(survey)) {
            List<Integer> candidates = survey.ready(conf).stream()
                    .sorted(Comparator.comparingInt(id -> suspected.getOrDefault(id, 0)))
                    .toList();
            extend(survey, conf, candidates, List.of(), possible, new int[] {MAX_CONSIDERED});
        }
        return possible.stream()
                .filter(quorum -> tries.getOrDefault(quorum, 0) < TRIES_FOR_EACH)
                .min(Comparator.comparingInt(quorum -> tries.getOrDefault(quorum, 0)));
    }

    /** Finds the sets, earliest candidates first, in which nobody has banned anybody. */
    private static void extend(
            Survey survey,
            KeyConf conf,
            List<Integer> candidates,
            List<Integer> chosen,
            List<Quorum> found,
            int[] budget) {
        int missing = conf.terms.threshold() - chosen.size();
        if (missing == 0) {
            found.add(new Quorum(conf, chosen.stream().sorted().toList()));
            return;
        }
        for (int i = 0; i + missing <= candidates.size() && budget[0]-- > 0; i++) {
            int next = candidates.get(i);
            List<Integer> rest = candidates.stream()
                    .skip(i + 1L)
                    .filter(other -> !survey.bansBy(next, conf).contains(other)
                            && !survey.bansBy(other, conf).contains(next))
                    .toList();
            extend(
                    survey,
                    conf,
                    rest,
                    Stream.concat(chosen.stream(), Stream.of(next)).toList(),
                    found,
                    budget);
        }
    }

    private LxException tooFew(Survey survey, @Nullable NodeFailure worst) {
        if (survey.answers().isEmpty()) {
            return survey.nobody();
        }
        KeyConf conf = epochs(survey).stream().findFirst().orElse(key);
        String message = "key " + key.terms.keyId() + " needs " + conf.terms.threshold() + " of nodes "
                + conf.terms.ids() + "; " + survey.obstacles(conf);
        return worst == null
                ? new LxException(ErrorCode.INSUFFICIENT_SIGNERS, message)
                : worst.toException(ErrorCode.INSUFFICIENT_SIGNERS, message);
    }

    private static LxException timedOut(@Nullable NodeFailure worst) {
        String message = "no signature by the deadline";
        return worst == null
                ? new LxException(ErrorCode.SIGNING_TIMEOUT, message)
                : worst.toException(ErrorCode.SIGNING_TIMEOUT, message + "; " + worst.getMessage());
    }
}

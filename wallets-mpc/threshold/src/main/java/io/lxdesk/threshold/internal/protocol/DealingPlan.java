package io.lxdesk.threshold.internal.protocol;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.key.Terms;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A ceremony that an administrator asks for: a new key, or new shares of an old one. A refresh is the latter with the
 * roster and threshold unchanged.
 *
 * @param old the epoch that the dealers deal from; null for a new key
 */
public record DealingPlan(
        String requestId,
        Terms terms,
        List<Integer> dealers,
        @Nullable KeyConf old) {
    /** How far past the old epoch a new one may be, so that nobody can use the numbers up. */
    public static final int MAX_EPOCH_STEP = 1000;

    public DealingPlan {
        dealers = Parties.check(dealers);
        if (old == null) {
            require(dealers.equals(terms.ids()) && terms.epoch() == 1, "every party deals a new key, in epoch 1");
        } else {
            Terms before = old.terms;
            require(
                    before.keyId().equals(terms.keyId()) && before.scheme() == terms.scheme(),
                    "a key keeps its id and its scheme");
            require(
                    terms.epoch() > before.epoch() && terms.epoch() - before.epoch() <= MAX_EPOCH_STEP,
                    "the epoch must rise, by " + MAX_EPOCH_STEP + " at most");
            require(
                    dealers.size() >= before.threshold() && before.ids().containsAll(dealers),
                    "it takes " + before.threshold() + " of " + before.ids() + " to deal");
            require(
                    dealers.stream()
                            .allMatch(id -> !terms.roster().containsKey(id)
                                    || Objects.equals(
                                            terms.roster().get(id),
                                            before.roster().get(id))),
                    "a dealer keeps its identity");
        }
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalArgumentException(rule);
        }
    }

    /** The dealers and the receivers, with their identities. */
    public SortedMap<Integer, String> participants() {
        SortedMap<Integer, String> all = new TreeMap<>(terms.roster());
        KeyConf before = old;
        if (before != null) {
            dealers.forEach(id -> all.put(id, before.terms.roster().get(id)));
        }
        return all;
    }

    public void write(Out out) {
        terms.write(out.text(requestId));
        out.integers(dealers).optional(old, KeyConf::write);
    }

    public static DealingPlan read(In in) {
        return new DealingPlan(in.text(), Terms.read(in), Parties.read(in), in.optional(KeyConf::read));
    }
}

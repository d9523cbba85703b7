package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.key.Identities;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.SeededRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Keys made by honest ceremonies, once for all tests. Sessions get copies of the shares. */
final class Keys {
    private static final Map<List<Object>, Keys> MADE = new ConcurrentHashMap<>();

    final KeyConf conf;
    final SortedMap<Integer, KeyShare> shares = new TreeMap<>();

    Keys(Run<Dealing.Result> ceremony) {
        this.conf = ceremony.completed().get(ceremony.results.firstKey()).conf();
        ceremony.results.forEach((id, result) -> {
            assertThat(result.conf()).isEqualTo(conf);
            Optional.ofNullable(result.share()).ifPresent(share -> shares.put(id, share));
        });
        assertThat(shares.keySet()).containsExactlyElementsOf(conf.terms.ids());
    }

    static Keys of(KeyScheme scheme, int threshold, int count) {
        return MADE.computeIfAbsent(
                List.of(scheme, threshold, count),
                unused ->
                        new Keys(new Run<>(dealings(newKey(scheme, threshold, count), null, 10L * threshold + count))));
    }

    /** The next epoch of the 2-of-3 key. */
    static Keys refreshed(KeyScheme scheme) {
        Keys old = of(scheme, 2, 3);
        return MADE.computeIfAbsent(List.of(scheme), unused -> old.reshare(List.of(1, 2, 3), 2, 1, 2, 3));
    }

    static DealingPlan newKey(KeyScheme scheme, int threshold, int count) {
        Terms terms = new Terms(
                "key",
                scheme,
                1,
                threshold,
                Identities.roster(IntStream.rangeClosed(1, count).boxed().toArray(Integer[]::new)));
        return new DealingPlan("request", terms, terms.ids(), null);
    }

    static List<Protocol<Dealing.Result>> dealings(DealingPlan plan, Keys old, long seed) {
        List<Protocol<Dealing.Result>> parties = new ArrayList<>();
        for (int id : plan.participants().keySet()) {
            Scalar secret = old != null && plan.dealers().contains(id) ? old.shares.get(id).secret : null;
            parties.add(new Dealing(plan, id, secret, new SeededRandom(1000 * seed + id)));
        }
        return parties;
    }

    DealingPlan plan(List<Integer> dealers, int threshold, Integer... receivers) {
        return new DealingPlan(
                "request",
                new Terms("key", conf.terms.scheme(), conf.terms.epoch() + 1, threshold, Identities.roster(receivers)),
                dealers,
                conf);
    }

    Keys reshare(List<Integer> dealers, int threshold, Integer... receivers) {
        return new Keys(new Run<>(dealings(plan(dealers, threshold, receivers), this, 99)));
    }

    KeyShare copy(int id) {
        return shares.get(id).copyFor(conf.terms.ids());
    }

    /** What these parties' shares interpolate to. */
    Scalar secretFrom(List<Integer> ids) {
        Curve curve = conf.terms.curve();
        return ids.stream()
                .map(id -> Parties.lagrange(curve, id, ids).times(shares.get(id).secret))
                .reduce(curve.scalar(0), Scalar::plus);
    }

    /** Threshold, number of parties and signers: 2-of-2, every pair of 2-of-3, and 3-of-5. */
    static Stream<Arguments> quorums() {
        return Stream.of(
                Arguments.of(2, 2, List.of(1, 2)),
                Arguments.of(2, 3, List.of(1, 2)),
                Arguments.of(2, 3, List.of(1, 3)),
                Arguments.of(2, 3, List.of(2, 3)),
                Arguments.of(3, 5, List.of(1, 2, 3)),
                Arguments.of(3, 5, List.of(2, 4, 5)));
    }
}

package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.Identities;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.protocol.Run.Cheat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DealingTest {
    private static final Curve CURVE = Secp256k1.CURVE;
    private static final DealingPlan PLAN = Keys.newKey(KeyScheme.BIP340, 2, 3);

    // Places in a second message of that plan.
    private static final int COEFFICIENTS = 36;
    private static final int CHAIN_PART = COEFFICIENTS + 2 * 33;
    private static final int PROOF = CHAIN_PART + 64;

    private final RogueDealer rogue = new RogueDealer(PLAN, null);

    private static Run<Dealing.Result> run(Cheat cheat) {
        return new Run<>(Keys.dealings(PLAN, null, 1), cheat);
    }

    @ParameterizedTest
    @EnumSource(KeyScheme.class)
    void aThresholdOfSharesGivesTheKeyAndFewerDoNot(KeyScheme scheme) {
        Keys keys = Keys.of(scheme, 3, 5);
        Curve curve = keys.conf.terms.curve();
        keys.shares.forEach((id, share) -> assertThat(curve.times(share.secret).toBytes())
                .isEqualTo(keys.conf.publicShare(id).toBytes()));
        assertThat(curve.times(keys.secretFrom(List.of(1, 3, 5))).toBytes()).isEqualTo(keys.conf.publicKey.toBytes());
        assertThat(curve.times(keys.secretFrom(List.of(1, 3))).toBytes()).isNotEqualTo(keys.conf.publicKey.toBytes());
    }

    @Test
    void acceptsADealerWrittenSeparatelyAndHashesEveryPartIntoTheChainCode() {
        Run<Dealing.Result> run = rogue.run();
        Out parts = new Out();
        List.of(run.message(2, 1, 2), run.message(2, 2, 1), run.message(2, 3, 1))
                .forEach(message -> parts.raw(Arrays.copyOfRange(message, CHAIN_PART, CHAIN_PART + 32)));
        assertThat(run.completed().get(1).conf()).isEqualTo(run.results.get(2).conf());
        assertThat(run.results.get(1).conf().chainCode())
                .isEqualTo(Hash.of("chain")
                        .add(Arrays.copyOf(run.message(2, 1, 2), 32))
                        .add(parts.toBytes())
                        .bytes());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void aPolynomialOfTheWrongDegreeAborts(int size) {
        rogue.polynomial = rogue.randomPolynomial(size);
        rogue.run().assertAborts(1, 3, "does not have 2 coefficients");
    }

    @Test
    void aBadProofAborts() {
        run(Cheat.of(3, 2, Run.flip(-33))).assertAborts(1, 3, "did not prove");
    }

    @Test
    void aProofMadeForAnotherDealerAborts() {
        rogue.proveAs = 2;
        rogue.run().assertAborts(1, 3, "did not prove");
    }

    @Test
    void aProofMadeInAnotherSessionAborts() {
        rogue.proveIn = Arrays.copyOf(run(Cheat.NONE).message(2, 1, 2), 32);
        rogue.run().assertAborts(1, 3, "did not prove");
    }

    @Test
    void aShareOffThePolynomialAborts() {
        run(Cheat.of(3, 2, Run.flip(-1))).assertAborts(2, 3, "not on its polynomial");
    }

    @Test
    void openingAnotherPolynomialToOnePeerLeavesItNothingToSign() {
        rogue.polynomialForOne = rogue.randomPolynomial(2);
        Run<Dealing.Result> run = rogue.run();
        run.assertAborts(1, 3, "did not open its commitment");
        assertThat(run.results).containsOnlyKeys(2);
    }

    @Test
    void changingTheChainPartAfterCommittingAborts() {
        run(Cheat.of(3, 2, Run.flip(CHAIN_PART)).onlyTo(1)).assertAborts(1, 3, "did not open its commitment");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 32})
    void differentNoncesOrCommitmentsToTwoPeersAbortAndBlameNobody(int offset) {
        Run<Dealing.Result> run = run(Cheat.of(3, 1, Run.flip(offset)).onlyTo(1));
        run.assertAborts(1, Abort.NOBODY, "same first round");
        run.assertAborts(2, Abort.NOBODY, "same first round");
    }

    /**
     * Only a dealer who foresaw the others' polynomials could do this. Here a rehearsal with the same seeds shows them.
     */
    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void dealingsThatCancelInTheKeyOrAShareAbort(int at) {
        Run<Dealing.Result> rehearsal = run(Cheat.NONE);
        Scalar others = CURVE.scalar(0);
        for (int dealer : List.of(1, 2)) {
            int peer = 3 - dealer;
            Scalar atThree = dealt(rehearsal, dealer, 3);
            Scalar slope = atThree.minus(dealt(rehearsal, dealer, peer))
                    .times(CURVE.scalar(3 - peer).inverse());
            others = others.plus(atThree).minus(slope.times(CURVE.scalar(3 - at)));
        }
        rogue.polynomial = List.of(others.plus(CURVE.scalar(at)).negated(), CURVE.scalar(1));
        rogue.run().assertAborts(1, Abort.NOBODY, "cancel each other");
    }

    private static Scalar dealt(Run<?> run, int from, int to) {
        byte[] message = run.message(2, from, to);
        return CURVE.reduce(Arrays.copyOfRange(message, message.length - 32, message.length));
    }

    @ParameterizedTest
    @EnumSource(names = {"BIP340", "ED25519"})
    void malformedMessagesAbortAndNameTheirSender(KeyScheme scheme) {
        DealingPlan plan = Keys.newKey(scheme, 2, 2);
        Curve curve = plan.terms().curve();
        List<Cheat> cheats = new ArrayList<>();
        Run.wrongLengths().forEach(change -> cheats.addAll(List.of(Cheat.of(2, 1, change), Cheat.of(2, 2, change))));
        for (int offset : List.of(COEFFICIENTS, COEFFICIENTS + curve.pointSize, PROOF - 2 * (33 - curve.pointSize))) {
            Run.badPoints(curve).forEach(point -> cheats.add(Cheat.of(2, 2, Run.put(offset, point))));
        }
        List.of(-64, -32).forEach(offset -> cheats.add(Cheat.of(2, 2, Run.put(offset, Run.badScalar(curve)))));
        cheats.forEach(cheat -> new Run<>(Keys.dealings(plan, null, 1), cheat).assertAborts(1, 2, "malformed"));
    }

    @Test
    void refusesIdZeroRepeatedIdsAndIdentitiesAndImpossibleThresholds() {
        SortedMap<Integer, String> twice = Identities.roster(1, 2);
        twice.put(3, twice.get(1));
        for (SortedMap<Integer, String> roster :
                List.of(Identities.roster(0, 1), Identities.roster(1, 256), Identities.roster(1), twice)) {
            assertThatIllegalArgumentException().isThrownBy(() -> new Terms("key", KeyScheme.ECDSA, 1, 2, roster));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new Terms("key", KeyScheme.ECDSA, 1, 1, Identities.roster(1, 2)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> In.read(new Out().integers(List.of(1, 2, 2)).toBytes(), Parties::read));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> new DealingPlan("request", PLAN.terms(), List.of(1, 2), null));
    }
}

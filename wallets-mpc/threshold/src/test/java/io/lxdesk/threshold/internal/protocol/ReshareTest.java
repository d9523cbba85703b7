package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.key.Identities;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Terms;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ReshareTest {
    private static final List<Integer> PAIR = List.of(1, 2);

    private final Keys old = Keys.of(KeyScheme.BIP340, 2, 3);

    @ParameterizedTest
    @EnumSource(KeyScheme.class)
    void aRefreshKeepsTheKeyAndChainCodeAndChangesEveryShare(KeyScheme scheme) {
        Keys before = Keys.of(scheme, 2, 3);
        Keys after = Keys.refreshed(scheme);
        assertThat(after.conf.publicKey.toBytes()).isEqualTo(before.conf.publicKey.toBytes());
        assertThat(after.conf.chainCode()).isEqualTo(before.conf.chainCode());
        after.shares.forEach((id, share) -> assertThat(share.secret.toBigEndian())
                .isNotEqualTo(before.shares.get(id).secret.toBigEndian()));
    }

    @Test
    void movesTheKeyToNewPartiesAndAHigherThreshold() {
        Keys moved = old.reshare(List.of(1, 3), 3, 2, 3, 7, 9, 255);
        assertThat(moved.conf.isSameKeyAs(old.conf)).isTrue();
        assertThat(moved.secretFrom(List.of(2, 9, 255)).toBigEndian())
                .isEqualTo(old.secretFrom(PAIR).toBigEndian())
                .isNotEqualTo(moved.secretFrom(List.of(2, 9)).toBigEndian());
    }

    @Test
    void aNewcomerSignsForTheOldEcdsaKey() {
        Keys before = Keys.of(KeyScheme.ECDSA, 2, 3);
        Ecdsa moved = new Ecdsa(before.reshare(PAIR, 2, 2, 4), List.of(2, 4));
        Ecdsa.assertSigns(
                before.conf.publicKey,
                Ecdsa.DIGEST,
                moved.sign(Run.Cheat.NONE).completed().values());
    }

    @Test
    void dealingAnythingButTheOldShareAborts() {
        new RogueDealer(old.plan(List.of(1, 2, 3), 2, 1, 2, 3), old).run().assertAborts(1, 3, "other than its share");
    }

    @Test
    void aRequestWhoseOldSharesBelongToAnotherKeyAborts() {
        KeyConf forged = new KeyConf(
                old.conf.terms,
                new byte[32],
                old.conf.publicKey.negated(),
                old.conf.terms.ids().stream().map(old.conf::publicShare).toList(),
                old.conf.chainCode());
        DealingPlan plan = new DealingPlan("request", old.plan(PAIR, 2, 3, 4).terms(), PAIR, forged);
        new Run<>(Keys.dealings(plan, old, 1)).assertAborts(4, Abort.NOBODY, "do not add up to the old key");
    }

    @Test
    void refusesPlansThatBreakTheRules() {
        SortedMap<Integer, String> roster = Identities.roster(1, 2);
        SortedMap<Integer, String> impostor =
                new TreeMap<>(Map.of(1, roster.get(1), 2, Identities.roster(9).get(9)));
        for (Terms terms : List.of(
                new Terms("key", KeyScheme.BIP340, 1, 2, roster),
                new Terms("key", KeyScheme.BIP340, 1002, 2, roster),
                new Terms("key", KeyScheme.ECDSA, 2, 2, roster),
                new Terms("other", KeyScheme.BIP340, 2, 2, roster),
                new Terms("key", KeyScheme.BIP340, 2, 2, impostor))) {
            assertThatIllegalArgumentException().isThrownBy(() -> new DealingPlan("request", terms, PAIR, old.conf));
        }
        for (List<Integer> dealers : List.of(List.of(1), List.of(1, 1), List.of(1, 4))) {
            assertThatIllegalArgumentException().isThrownBy(() -> old.plan(dealers, 2, 1, 2));
        }
    }

    @Test
    void signersOfDifferentEpochsNeverMeet() {
        Run<SignatureShare> run = new Run<>(List.of(
                new Ecdsa(Keys.of(KeyScheme.ECDSA, 2, 3), PAIR).signing(1),
                new Ecdsa(Keys.refreshed(KeyScheme.ECDSA), PAIR).signing(2)));
        assertThat(run.delivered).extracting(Envelope::round).containsExactly(1, 1);
        assertThat(run.aborts).isEmpty();
    }

    @Test
    void anOldSharePassedOffAsNewGivesNoSignature() {
        Ecdsa ecdsa = new Ecdsa(Keys.refreshed(KeyScheme.ECDSA), PAIR);
        KeyShare stale = new KeyShare(
                ecdsa.keys.conf,
                2,
                Keys.of(KeyScheme.ECDSA, 2, 3).copy(2).secret,
                Map.of(1, ecdsa.keys.copy(2).seedsWith(1)));
        new Run<>(List.of(ecdsa.signing(1), Dkls.signing(ecdsa.signer(stale), Ecdsa.REQUEST, Ecdsa.DIGEST)))
                .assertAborts(1, Abort.NOBODY, "do not add up to the key");
        assertThat(ecdsa.bans).isEmpty();
    }
}

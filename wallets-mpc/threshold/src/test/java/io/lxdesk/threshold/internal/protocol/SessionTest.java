package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.key.KeyShare;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SessionTest {
    private final Ecdsa pair = Ecdsa.pair();
    private final KeyShare share = pair.keys.copy(1);
    private final Session<SignatureShare> ours =
            new Session<>(Dkls.signing(pair.signer(share), Ecdsa.REQUEST, Ecdsa.DIGEST));
    private final Session<SignatureShare> theirs = new Session<>(pair.signing(2));
    private final List<Envelope> sent = new ArrayList<>();
    private final List<Envelope> answers = new ArrayList<>();
    private Envelope first;

    @BeforeEach
    void bothSendTheirFirstMessage() {
        ours.advance(sent::add);
        theirs.advance(answers::add);
        first = answers.get(0);
    }

    private void assertStillSigns() {
        theirs.offer(sent.get(0));
        theirs.advance(answers::add);
        // The second round's message overtakes the first's.
        ours.offer(answers.get(1));
        ours.advance(sent::add);
        ours.offer(first);
        ours.advance(sent::add);
        theirs.offer(sent.get(1));
        theirs.advance(answers::add);
        assertThat(sent).extracting(Envelope::round).containsExactly(1, 2);
        Ecdsa.assertSigns(share.conf.publicKey, Ecdsa.DIGEST, List.of(ours.result(), theirs.result()));
    }

    private void assertIsOver() {
        ours.advance(sent::add);
        assertThat(sent).hasSize(1);
        assertThat(share.secret.isZero()).isTrue();
        assertThat(share.seedsWith(2).choices).containsOnly(0);
    }

    @Test
    void dropsMessagesOfAnotherKeyEpochRoundOrDirectionAndGoesOn() {
        byte[] id = first.sessionId();
        byte[] junk = {1};
        byte[] otherKey = new Ecdsa(Keys.of(KeyScheme.ECDSA, 2, 2), pair.signers)
                .signing(2)
                .sessionId();
        byte[] otherEpoch = new Ecdsa(Keys.refreshed(KeyScheme.ECDSA), pair.signers)
                .signing(2)
                .sessionId();
        assertThat(List.of(
                        new Envelope(otherKey, 1, 2, 1, junk),
                        new Envelope(otherEpoch, 1, 2, 1, junk),
                        new Envelope(id, 3, 2, 1, junk),
                        new Envelope(id, -1, 2, 1, junk),
                        new Envelope(id, 1, 2, 3, junk),
                        new Envelope(id, 1, 3, 1, junk),
                        new Envelope(id, 1, 1, 1, junk),
                        new Envelope(id, Envelope.GAVE_UP, 3, 1, junk),
                        sent.get(0)))
                .noneMatch(ours::offer);
        assertStillSigns();
    }

    @Test
    void dropsAnIdenticalRepeatAndGoesOn() {
        assertThat(ours.offer(Run.with(first, first.body().clone()))).isTrue();
        assertThat(ours.offer(first)).isFalse();
        assertStillSigns();
    }

    @Test
    void twoDifferentMessagesForOneRoundEndIt() {
        ours.offer(first);
        assertThatThrownBy(() -> ours.offer(Run.with(first, new byte[1])))
                .isExactlyInstanceOf(Abort.class)
                .hasMessageContaining("node 2 sent two different");
        assertIsOver();
    }

    @Test
    void aPeerGivingUpEndsItAndBlamesNobody() {
        ours.offer(first);
        assertThatThrownBy(() -> ours.offer(new Envelope(first.sessionId(), Envelope.GAVE_UP, 2, 1, new byte[0])))
                .isInstanceOfSatisfying(
                        Abort.class, abort -> assertThat(abort.culprit()).isEqualTo(Abort.NOBODY));
        assertIsOver();
    }

    @Test
    void aFailedCheckEndsIt() {
        ours.offer(Run.with(first, new byte[1]));
        assertThatThrownBy(() -> ours.advance(sent::add)).isExactlyInstanceOf(Abort.class);
        assertThat(share.secret.isZero()).isTrue();
        assertIsOver();
    }

    @Test
    void successWipesTheShareAndTheMessages() {
        assertStillSigns();
        assertThat(share.secret.isZero()).isTrue();
        assertThat(first.body()).containsOnly(0);
        assertThat(ours.offer(Run.with(first, new byte[1]))).isFalse();
    }
}

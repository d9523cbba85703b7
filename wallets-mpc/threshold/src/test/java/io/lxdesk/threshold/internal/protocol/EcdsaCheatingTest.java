package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.math.Bits;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.math.SeededRandom;
import io.lxdesk.threshold.internal.protocol.Run.Cheat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Party 2 cheats, unless the test says otherwise. */
class EcdsaCheatingTest {
    private static final Curve CURVE = Secp256k1.CURVE;

    // Places in a first message, and then in a second.
    private static final int EXTENSION = 64;
    private static final int NONCE_POINT = 32;
    private static final int SALT = NONCE_POINT + 33;
    private static final int KEY_PART = SALT + 32;
    private static final int VOLE = KEY_PART + 33;
    private static final int GAMMA = VOLE + Vole.MESSAGE_SIZE;

    private final Ecdsa pair = Ecdsa.pair();

    private void assertBanned(Cheat cheat, String check) {
        pair.sign(cheat).assertFails(Ban.class, 1, 2, check);
        assertThat(pair.bans).containsExactly("1 bans 2");
    }

    private static Ecdsa trio() {
        return new Ecdsa(Keys.of(KeyScheme.ECDSA, 3, 5), List.of(1, 2, 3));
    }

    /** Redoes Bob's folds honestly after he has used another β in some columns. None is the control. */
    private Cheat otherChoicesIn(int columns) {
        return message -> {
            if (message.from() != 2 || message.round() != 1) {
                return message.body();
            }
            byte[] context = OtExtension.context(message.sessionId(), 2, 1, Arrays.copyOf(message.body(), 32));
            PairSeeds seeds = pair.keys.copy(2).seedsWith(1);
            byte[] e = Arrays.copyOfRange(message.body(), EXTENSION, message.body().length);
            long[] beta = Bits.read(e, 0, OtExtension.WORDS);
            Bits.xor(beta, OtExtension.stream(context, 0, seeds.offered, 0), -1);
            Bits.xor(beta, OtExtension.stream(context, 0, seeds.offered, 1), -1);
            IntStream.range(0, columns).forEach(l -> e[2 * l * OtExtension.COLUMN_SIZE] ^= 1);
            long[] challenge = OtExtension.challenge(context, e);
            Bits.write(Bits.fold(beta, challenge), e, OtExtension.FOLDS_AT);
            for (int l = 0; l < OtExtension.COLUMNS; l++) {
                Bits.write(
                        Bits.fold(OtExtension.stream(context, l, seeds.offered, 2 * l), challenge),
                        e,
                        OtExtension.FOLDS_AT + 16 * (1 + l));
            }
            return Run.put(EXTENSION, e).apply(message.body());
        };
    }

    @Test
    void otherChoicesIn64ColumnsWithHonestFoldsAreBanned() {
        assertThat(pair.sign(otherChoicesIn(0)).completed()).hasSize(2);
        assertBanned(otherChoicesIn(64), "OT extension");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 16, 24, 16 * 129 - 1})
    void aWrongFoldIsBanned(int offset) {
        assertBanned(Cheat.of(2, 1, Run.flip(EXTENSION + OtExtension.FOLDS_AT + offset)), "OT extension");
    }

    @ParameterizedTest
    @ValueSource(ints = {31, 63, Vole.ETA_AT - 1, Vole.MU_AT - 1, Vole.MU_AT, Vole.MESSAGE_SIZE - 1})
    void aChangedYOrEtaOrMuIsBanned(int offset) {
        assertBanned(Cheat.of(2, 2, Run.flip(VOLE + offset)), "multiplication's check");
    }

    /** Flipping a point's first byte negates it. */
    @ParameterizedTest
    @ValueSource(ints = {GAMMA, GAMMA + 33, KEY_PART})
    void aChangedGammaOrAKeyPartUnlikeTheInputIsBanned(int offset) {
        assertBanned(Cheat.of(2, 2, Run.flip(offset)), "its own nonce and key part");
    }

    @Test
    void aFlawlessMultiplicationOfAnotherNonceIsBanned() {
        byte[] first = new byte[EXTENSION + OtExtension.MESSAGE_SIZE];
        assertBanned(
                message -> {
                    byte[] body = message.body();
                    if (message.from() == 1 && message.round() == 1) {
                        Run.put(0, body).apply(first);
                    } else if (message.from() == 2 && message.round() == 2) {
                        byte[] context = OtExtension.context(message.sessionId(), 1, 2, Arrays.copyOf(first, 32));
                        byte[] e = Arrays.copyOfRange(first, EXTENSION, first.length);
                        PairSeeds seeds = pair.keys.copy(2).seedsWith(1);
                        byte[] v = new byte[Vole.MESSAGE_SIZE];
                        Vole.Shares c = Vole.asAlice(
                                context,
                                OtExtension.transcript(context, Arrays.copyOf(body, 32), e),
                                OtExtension.rowsForAlice(context, seeds, e, 1, pair.guard(2)),
                                seeds,
                                List.of(CURVE.scalar(5), CURVE.scalar(6), CURVE.scalar(7)),
                                v);
                        Run.put(
                                        KEY_PART,
                                        new Out()
                                                .point(CURVE.times(CURVE.scalar(6)))
                                                .raw(v)
                                                .point(CURVE.times(c.first()))
                                                .point(CURVE.times(c.second()))
                                                .toBytes())
                                .apply(body);
                    }
                    return body;
                },
                "its own nonce and key part");
    }

    @ParameterizedTest
    @ValueSource(ints = {VOLE + 31, GAMMA})
    void amongThreeOnlyTheSenderIsBannedAndOnlyByItsVictim(int offset) {
        Ecdsa trio = trio();
        assertThat(trio.sign(Cheat.of(3, 2, Run.flip(offset)).onlyTo(1)).aborts).containsOnlyKeys(1);
        assertThat(trio.bans).containsExactly("1 bans 3");
    }

    @Test
    void differentCommitmentsToTwoPeersAbortWithoutABan() {
        assertEquivocationBansNobody(Cheat.of(3, 1, Run.flip(32)).onlyTo(1));
    }

    @Test
    void differentNoncesToTwoPeersAbortWithoutABan() {
        assertEquivocationBansNobody(Cheat.of(3, 1, body -> {
                    Ecdsa twin = trio();
                    byte[] nonce = new byte[32];
                    byte[] context = OtExtension.context(twin.signing(3).sessionId(), 3, 1, nonce);
                    byte[] e =
                            new OtExtension.Bob(context, twin.keys.copy(3).seedsWith(1), new SeededRandom(9)).message;
                    return Run.put(EXTENSION, e).apply(Run.put(0, nonce).apply(body));
                })
                .onlyTo(1));
    }

    private static void assertEquivocationBansNobody(Cheat cheat) {
        Ecdsa trio = trio();
        Run<SignatureShare> run = trio.sign(cheat);
        run.assertAborts(1, Abort.NOBODY, "same first round");
        run.assertAborts(2, Abort.NOBODY, "same first round");
        assertThat(trio.bans).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {NONCE_POINT, SALT})
    void aCommitmentThatDoesNotOpenAbortsBeforeAnyCheckThatBans(int offset) {
        pair.sign(Cheat.of(
                        2, 2, body -> Run.flip(VOLE + 31).apply(Run.flip(offset).apply(body))))
                .assertAborts(1, 2, "did not open");
        assertThat(pair.bans).isEmpty();
    }

    @Test
    void noncesThatCancelAbort() {
        pair.randoms.put(
                1,
                new SeededRandom(
                        1,
                        new Out()
                                .raw(new byte[32])
                                .scalar(CURVE, CURVE.scalar(9))
                                .toBytes()));
        pair.randoms.put(
                2,
                new SeededRandom(
                        2,
                        new Out()
                                .raw(new byte[32])
                                .scalar(CURVE, CURVE.scalar(9).negated())
                                .toBytes()));
        pair.sign(Cheat.NONE).assertAborts(1, Abort.NOBODY, "add up to nothing");
    }

    @Test
    void aWrongPsiIsCaughtAtTheOutput() {
        List<SignatureShare> shares =
                List.copyOf(pair.sign(Cheat.of(2, 2, Run.flip(-1))).completed().values());
        assertThatThrownBy(() -> new EcdsaKey(pair.keys.conf.publicKey).combine(Ecdsa.DIGEST, shares))
                .isExactlyInstanceOf(Abort.class);
    }

    @Test
    void malformedMessagesAbortWithoutABan() {
        List<Cheat> cheats = new ArrayList<>();
        Run.wrongLengths().forEach(change -> cheats.addAll(List.of(Cheat.of(2, 1, change), Cheat.of(2, 2, change))));
        for (int offset : List.of(NONCE_POINT, KEY_PART, GAMMA, GAMMA + 33)) {
            Run.badPoints(CURVE).forEach(point -> cheats.add(Cheat.of(2, 2, Run.put(offset, point))));
        }
        List.of(VOLE, VOLE + Vole.ETA_AT - 32, VOLE + Vole.ETA_AT, -32)
                .forEach(offset -> cheats.add(Cheat.of(2, 2, Run.put(offset, Run.badScalar(CURVE)))));
        cheats.forEach(cheat -> pair.sign(cheat).assertAborts(1, 2, "malformed"));
        assertThat(pair.bans).isEmpty();
    }

    @Test
    void replayingARequestAndAFirstMessageMeetsFreshPadsStreamsAndKeyParts() {
        Run<SignatureShare> first = pair.sign(Cheat.NONE);
        pair.randoms.remove(2);
        Run<SignatureShare> replay = pair.sign(Cheat.NONE);
        assertThat(replay.message(1, 2, 1)).isEqualTo(first.message(1, 2, 1));
        assertThat(padsOnly(replay)).isNotEqualTo(padsOnly(first));
        assertThat(streamsOnly(replay)).isNotEqualTo(streamsOnly(first));
        assertThat(Arrays.copyOfRange(replay.message(2, 1, 2), KEY_PART, VOLE))
                .isNotEqualTo(Arrays.copyOfRange(first.message(2, 1, 2), KEY_PART, VOLE));
    }

    /** Alice's input cancels between two rows of Y. */
    private static byte[] padsOnly(Run<?> run) {
        In in = In.of(run.message(2, 1, 2));
        in.raw(VOLE);
        List<Scalar> y = in.repeat(4, from -> from.scalar(CURVE));
        return y.get(0).minus(y.get(3)).toBigEndian();
    }

    /** Bob's β cancels between two columns of U. */
    private static long streamsOnly(Run<?> run) {
        long[] u = Bits.read(run.message(1, 1, 2), EXTENSION, 2 * OtExtension.WORDS);
        return u[0] ^ u[OtExtension.WORDS];
    }
}

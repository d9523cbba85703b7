package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.ChildKey;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Scalar;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.protocol.Run.Cheat;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class EcdsaSigningTest {
    private static final Curve CURVE = Secp256k1.CURVE;

    private final Ecdsa pair = Ecdsa.pair();

    @ParameterizedTest
    @MethodSource("io.lxdesk.threshold.internal.protocol.Keys#quorums")
    void signsWhatOtherLibrariesVerifyAndRecover(int threshold, int count, List<Integer> signers) {
        Ecdsa ecdsa = new Ecdsa(Keys.of(KeyScheme.ECDSA, threshold, count), signers);
        for (String path : List.of("m", "m/44/7")) {
            ecdsa.path = KeyPath.parse(path);
            Ecdsa.assertSigns(
                    ChildKey.of(ecdsa.keys.conf, ecdsa.path).publicKey(),
                    Ecdsa.DIGEST,
                    ecdsa.sign(Cheat.NONE).completed().values());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"00", "ff"})
    void signsADigestOfZeroOrAboveTheOrder(String hex) {
        byte[] digest = HexFormat.of().parseHex(hex.repeat(32));
        Run<SignatureShare> run = new Run<>(pair.signers.stream()
                .map(id -> Dkls.signing(pair.signer(pair.keys.copy(id)), Ecdsa.REQUEST, digest))
                .toList());
        Ecdsa.assertSigns(pair.keys.conf.publicKey, digest, run.completed().values());
    }

    @Test
    void aWrongShareReleasesNoSignatureEvenIfItGivesMinusS() {
        Map<Integer, SignatureShare> shares = pair.sign(Cheat.NONE).completed();
        SignatureShare honest = shares.get(1);
        SignatureShare own = shares.get(2);
        byte[] id = own.sessionId();
        byte[] nonce = own.noncePoint();
        Scalar one = CURVE.scalar(1);
        Map<SignatureShare, String> wrong = Map.of(
                new SignatureShare(id, nonce, own.u().plus(one), own.w()), "valid signature",
                new SignatureShare(id, nonce, own.u(), own.w().plus(one)), "valid signature",
                new SignatureShare(
                                id,
                                nonce,
                                own.u(),
                                own.w().plus(honest.w()).plus(honest.w()).negated()),
                        "valid signature",
                new SignatureShare(id, nonce, honest.u().negated(), own.w()), "no signature",
                new SignatureShare(id, nonce, own.u(), honest.w().negated()), "no signature",
                new SignatureShare(new byte[32], nonce, own.u(), own.w()), "different sessions",
                new SignatureShare(id, CURVE.times(one).toBytes(), own.u(), own.w()), "different sessions");
        EcdsaKey key = new EcdsaKey(pair.keys.conf.publicKey);
        wrong.forEach((share, why) -> assertThatThrownBy(() -> key.combine(Ecdsa.DIGEST, List.of(honest, share)))
                .isExactlyInstanceOf(Abort.class)
                .hasMessageContaining(why));
    }

    @Test
    void aNoncePointWhoseXIsZeroOrTheOrderReleasesNoSignature() {
        EcdsaKey key = new EcdsaKey(pair.keys.conf.publicKey);
        for (byte[] x : List.of(new byte[32], Run.badScalar(CURVE))) {
            SignatureShare share = new SignatureShare(
                    new byte[32], new Out().u8(2).raw(x).toBytes(), CURVE.scalar(1), CURVE.scalar(1));
            assertThatThrownBy(() -> key.combine(Ecdsa.DIGEST, List.of(share)))
                    .isExactlyInstanceOf(Abort.class)
                    .hasMessageContaining("no signature");
        }
    }

    @Test
    void refusesAWrongSignerSetOrSchemeAndWipesTheShareItWasGiven() {
        List<Ecdsa> wrong = new ArrayList<>(List.of(new Ecdsa(Keys.of(KeyScheme.BIP340, 2, 3), pair.signers)));
        Stream.of(List.of(1), List.of(1, 2, 3), List.of(1, 1), List.of(1, 4), List.of(2, 3), List.of(2, 1))
                .forEach(signers -> wrong.add(new Ecdsa(pair.keys, signers)));
        for (Ecdsa ecdsa : wrong) {
            KeyShare share = ecdsa.keys.copy(1);
            assertThatIllegalArgumentException().isThrownBy(() -> Dkls.presigning(ecdsa.signer(share), Ecdsa.REQUEST));
            assertThat(share.secret.isZero()).isTrue();
        }
    }

    @Test
    void theSessionIdBindsEveryPartOfTheRequest() {
        Ecdsa derived = Ecdsa.pair();
        derived.path = KeyPath.parse("m/0");
        assertThat(Stream.of(
                                pair.signing(1),
                                pair.presigning(1),
                                derived.signing(1),
                                derived.presigning(1),
                                Dkls.signing(pair.signer(pair.keys.copy(1)), Ecdsa.REQUEST, new byte[32]),
                                Dkls.signing(pair.signer(pair.keys.copy(1)), new byte[0], Ecdsa.DIGEST),
                                new Ecdsa(pair.keys, List.of(1, 3)).signing(1),
                                new Ecdsa(Keys.refreshed(KeyScheme.ECDSA), pair.signers).signing(1))
                        .map(protocol -> HexFormat.of().formatHex(protocol.sessionId())))
                .doesNotHaveDuplicates();
    }

    /** Nodes of different releases must agree on every hash, or they would ban each other. Recorded from this code. */
    @Test
    void aSeededCeremonyAndSignatureKeepTheirMessages() {
        Hash transcript = Hash.of("transcript");
        pair.path = KeyPath.parse("m/1");
        pair.sign(Cheat.NONE)
                .delivered
                .forEach(message -> transcript.add(message.sessionId()).add(message.body()));
        assertThat(HexFormat.of().formatHex(transcript.bytes()))
                .isEqualTo("903e33caf54f28b5024808ce768c491587baef05747f63eb5874af8c7b444ad0");
    }
}

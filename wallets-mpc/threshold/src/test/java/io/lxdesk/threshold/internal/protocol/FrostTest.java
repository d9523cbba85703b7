package io.lxdesk.threshold.internal.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.ChildKey;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.math.SeededRandom;
import io.lxdesk.threshold.internal.protocol.Run.Cheat;
import java.math.BigInteger;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.spec.X509EncodedKeySpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.x9.X9ECParameters;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.signers.BIP340Signer;
import org.bouncycastle.math.ec.ECPoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrostTest {
    private static final X9ECParameters K1 = CustomNamedCurves.getByName("secp256k1");
    private static final byte[] MESSAGE = "a message of no special length".getBytes(UTF_8);
    private static final List<Integer> PAIR = List.of(1, 2);

    private final SeededRandom random = new SeededRandom(5);

    private static FrostKey root(Keys keys) {
        return FrostKey.of(keys.conf, KeyPath.ROOT, null);
    }

    private Frost signer(KeyShare share, FrostKey key, List<Integer> signers) {
        return new Frost(share, key, signers, new byte[0], MESSAGE, random);
    }

    private Run<byte[]> run(Keys keys, FrostKey key, List<Integer> signers, Cheat cheat) {
        return new Run<>(
                signers.stream().map(id -> signer(keys.copy(id), key, signers)).toList(), cheat);
    }

    private static ECPoint even(byte[] x) {
        return K1.getCurve().decodePoint(new Out().u8(2).raw(x).toBytes());
    }

    private static void assertBip340Verifies(byte[] key, byte[] signature) {
        BIP340Signer verifier = new BIP340Signer();
        verifier.init(false, new ECPublicKeyParameters(even(key), new ECDomainParameters(K1)));
        verifier.update(MESSAGE, 0, MESSAGE.length);
        assertThat(verifier.verifySignature(signature)).isTrue();
    }

    @ParameterizedTest
    @MethodSource("io.lxdesk.threshold.internal.protocol.Keys#quorums")
    void theJdkVerifiesEd25519Signatures(int threshold, int count, List<Integer> signers) throws Exception {
        Keys keys = Keys.of(KeyScheme.ED25519, threshold, count);
        byte[] encoded = new Out()
                .raw(HexFormat.of().parseHex("302a300506032b6570032100"))
                .raw(root(keys).toBytes())
                .toBytes();
        var verifier = java.security.Signature.getInstance("Ed25519");
        verifier.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded)));
        verifier.update(MESSAGE);
        assertThat(verifier.verify(root(keys)
                        .combine(
                                MESSAGE,
                                run(keys, root(keys), signers, Cheat.NONE).completed())))
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("io.lxdesk.threshold.internal.protocol.Keys#quorums")
    void bouncyCastleVerifiesBip340Signatures(int threshold, int count, List<Integer> signers) {
        Keys keys = Keys.of(KeyScheme.BIP340, threshold, count);
        assertBip340Verifies(
                Secp256k1.xOf(keys.conf.publicKey),
                root(keys)
                        .combine(
                                MESSAGE,
                                run(keys, root(keys), signers, Cheat.NONE).completed()));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 32})
    void signsForTaprootOutputsWithEveryParityOfInnerKeyOutputKeyAndNonce(int rootSize) throws Exception {
        Keys keys = Keys.of(KeyScheme.BIP340, 2, 3);
        byte[] scriptRoot = random.bytes(rootSize);
        byte[] tag = MessageDigest.getInstance("SHA-256").digest("TapTweak".getBytes(UTF_8));
        Set<List<Boolean>> parities = new HashSet<>();
        for (int index = 0; index < 200 && parities.size() < 8; index++) {
            KeyPath path = new KeyPath(List.of(index));
            Point inner = ChildKey.of(keys.conf, path).publicKey();
            byte[] tweak = MessageDigest.getInstance("SHA-256")
                    .digest(new Out()
                            .raw(tag)
                            .raw(tag)
                            .raw(Secp256k1.xOf(inner))
                            .raw(scriptRoot)
                            .toBytes());
            ECPoint output = even(Secp256k1.xOf(inner))
                    .add(K1.getG().multiply(new BigInteger(1, tweak)))
                    .normalize();
            FrostKey key = FrostKey.of(keys.conf, path, scriptRoot);
            SortedMap<Integer, byte[]> shares = run(keys, key, PAIR, Cheat.NONE).completed();
            assertThat(key.toBytes()).isEqualTo(output.getAffineXCoord().getEncoded());
            assertBip340Verifies(key.toBytes(), key.combine(MESSAGE, shares));
            parities.add(List.of(
                    Secp256k1.hasOddY(inner), output.getAffineYCoord().testBitZero(), hasOddNonce(key, shares)));
            // Blame must follow the same signs, or it would fall on the honest first signer.
            Run.flip(-16).apply(shares.get(2));
            assertThatThrownBy(() -> key.combine(MESSAGE, shares)).hasMessageContaining("node 2 sent a wrong share");
        }
        assertThat(parities).hasSize(8);
    }

    private static boolean hasOddNonce(FrostKey key, Map<Integer, byte[]> shares) {
        SortedMap<Integer, FrostRound.Commitment> all = new TreeMap<>();
        shares.forEach((id, share) -> all.put(id, FrostRound.Commitment.read(Secp256k1.CURVE, In.of(share))));
        FrostRound round = new FrostRound(key, all, MESSAGE);
        return Secp256k1.hasOddY(all.keySet().stream()
                .map(id -> all.get(id).hiding().plus(all.get(id).binding().times(round.bindingFactor(id))))
                .reduce(Point::plus)
                .orElseThrow());
    }

    @ParameterizedTest
    @EnumSource(names = {"BIP340", "ED25519"})
    void anOldSharePassedOffAsNewIsNamed(KeyScheme scheme) {
        Keys keys = Keys.refreshed(scheme);
        FrostKey key = root(keys);
        KeyShare old = Keys.of(scheme, 2, 3).copy(2);
        Run<byte[]> run = new Run<>(List.of(
                signer(keys.copy(1), key, PAIR), signer(new KeyShare(keys.conf, 2, old.secret, Map.of()), key, PAIR)));
        assertThatThrownBy(() -> key.combine(MESSAGE, run.completed()))
                .isExactlyInstanceOf(Abort.class)
                .hasMessageContaining("node 2 sent a wrong share");
        assertThatIllegalArgumentException().isThrownBy(() -> signer(old, key, PAIR));
    }

    @Test
    void differentCommitmentsToTwoPeersGetNoHonestSignerBlamed() {
        Keys keys = Keys.of(KeyScheme.BIP340, 3, 5);
        Run<byte[]> run = run(
                keys, root(keys), List.of(1, 2, 3), Cheat.of(3, 1, Run.flip(0)).onlyTo(1));
        assertThatThrownBy(() -> root(keys).combine(MESSAGE, run.completed()))
                .isInstanceOfSatisfying(
                        Abort.class, abort -> assertThat(abort.culprit()).isEqualTo(Abort.NOBODY));
    }

    @ParameterizedTest
    @EnumSource(names = {"BIP340", "ED25519"})
    void malformedCommitmentsAndSharesAbortAndNameTheirSender(KeyScheme scheme) {
        Keys keys = Keys.of(scheme, 2, 3);
        Curve curve = keys.conf.terms.curve();
        List<UnaryOperator<byte[]>> changes = new ArrayList<>(Run.wrongLengths());
        Run.badPoints(curve)
                .forEach(point -> changes.addAll(List.of(Run.put(0, point), Run.put(curve.pointSize, point))));
        changes.forEach(
                change -> run(keys, root(keys), PAIR, Cheat.of(2, 1, change)).assertAborts(1, 2, "malformed"));
        changes.add(Run.put(-32, Run.badScalar(curve)));
        Map<Integer, byte[]> good = run(keys, root(keys), PAIR, Cheat.NONE).completed();
        for (UnaryOperator<byte[]> change : changes) {
            SortedMap<Integer, byte[]> shares = new TreeMap<>(
                    Map.of(1, good.get(1), 2, change.apply(good.get(2).clone())));
            assertThatThrownBy(() -> root(keys).combine(MESSAGE, shares))
                    .isExactlyInstanceOf(Abort.class)
                    .hasMessageContaining("node 2 sent a malformed");
        }
        assertThat(root(keys).suite.verifies(root(keys).toBytes(), MESSAGE, new byte[31]))
                .isFalse();
    }

    @Test
    void noncesThatCancelAbort() {
        Point point = Secp256k1.CURVE.times(Secp256k1.CURVE.scalar(2));
        Point nothing = Secp256k1.CURVE.identity();
        SortedMap<Integer, FrostRound.Commitment> all = new TreeMap<>(Map.of(
                1, new FrostRound.Commitment(point, nothing), 2, new FrostRound.Commitment(point.negated(), nothing)));
        assertThatThrownBy(() -> new FrostRound(root(Keys.of(KeyScheme.BIP340, 2, 3)), all, MESSAGE))
                .hasMessageContaining("add up to nothing");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void noncesAnswerOnceWhetherTheFirstTrySucceedsOrNot(boolean succeeds) {
        Keys keys = Keys.of(KeyScheme.ED25519, 2, 3);
        Frost frost = signer(keys.copy(1), root(keys), PAIR);
        Supplier<Map<Integer, byte[]>> fresh = () -> Map.of(
                2, signer(keys.copy(2), root(keys), PAIR).round(1, Map.of()).get(1));
        if (succeeds) {
            frost.finish(fresh.get());
        } else {
            assertThatThrownBy(() -> frost.finish(Map.of(2, new byte[0]))).hasMessageContaining("malformed");
        }
        assertThatThrownBy(() -> frost.finish(fresh.get()))
                .isExactlyInstanceOf(Abort.class)
                .hasMessageContaining("have been used");
    }

    @Test
    void refusesWrongSignerSetsSchemesPathsAndScriptRoots() {
        Keys keys = Keys.of(KeyScheme.ED25519, 2, 3);
        for (List<Integer> signers :
                List.of(List.of(1), List.of(1, 2, 3), List.of(1, 1), List.of(1, 4), List.of(2, 3))) {
            assertThatIllegalArgumentException().isThrownBy(() -> signer(keys.copy(1), root(keys), signers));
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> root(keys).combine(MESSAGE, new TreeMap<>(Map.of(1, new byte[0]))));
        assertThatIllegalArgumentException().isThrownBy(() -> root(Keys.of(KeyScheme.ECDSA, 2, 3)));
        assertThatIllegalArgumentException().isThrownBy(() -> FrostKey.of(keys.conf, KeyPath.parse("m/0"), null));
        assertThatIllegalArgumentException().isThrownBy(() -> FrostKey.of(keys.conf, KeyPath.ROOT, new byte[0]));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> FrostKey.of(Keys.of(KeyScheme.BIP340, 2, 3).conf, KeyPath.ROOT, new byte[31]));
    }
}

package io.lxdesk.threshold.internal.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.PairSeeds;
import io.lxdesk.threshold.internal.key.Parties;
import io.lxdesk.threshold.internal.math.Curve;
import io.lxdesk.threshold.internal.math.Hash;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.math.Secp256k1;
import io.lxdesk.threshold.internal.math.SeededRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ObliviousTransferTest {
    private static final Curve CURVE = Secp256k1.CURVE;
    private static final HexFormat HEX = HexFormat.of();

    private final SeededRandom random = new SeededRandom(4);
    private final byte[] id = random.bytes(32);

    private static String seed(byte[] seeds, int index) {
        return HEX.formatHex(seeds, 32 * index, 32 * index + 32);
    }

    @Test
    void aliceHoldsTheSeedsThatHerDeltaChose() {
        Keys keys = Keys.of(KeyScheme.ECDSA, 2, 3);
        PairSeeds alice = keys.shares.get(1).seedsWith(3);
        PairSeeds bob = keys.shares.get(3).seedsWith(1);
        BitSet delta = BitSet.valueOf(alice.choices);
        for (int l = 0; l < 128; l++) {
            assertThat(seed(alice.chosen, l)).isEqualTo(seed(bob.offered, 2 * l + (delta.get(l) ? 1 : 0)));
        }
        assertThat(alice.zeroSeed).isEqualTo(bob.zeroSeed);
    }

    @Test
    void deltasAndSeedsDifferForEveryPeerDirectionAndEpoch() {
        List<String> all = new ArrayList<>();
        for (Keys keys : List.of(Keys.of(KeyScheme.ECDSA, 2, 3), Keys.refreshed(KeyScheme.ECDSA))) {
            keys.shares.forEach((self, share) -> Parties.without(keys.shares.keySet(), self)
                    .forEach(peer -> {
                        PairSeeds seeds = share.seedsWith(peer);
                        all.add(HEX.formatHex(seeds.choices));
                        IntStream.range(0, 256).forEach(i -> all.add(seed(seeds.offered, i)));
                        if (self < peer) {
                            all.add(HEX.formatHex(seeds.zeroSeed));
                        }
                    }));
        }
        assertThat(Set.copyOf(all)).hasSize(2 * (6 * 257 + 3));
    }

    @Test
    void contextsDifferForEveryPeerDirectionAndSession() {
        List<byte[]> contexts = new ArrayList<>();
        for (byte[] session : List.of(id, random.bytes(32))) {
            for (int[] pair : new int[][] {{1, 2}, {2, 1}, {1, 3}, {3, 2}}) {
                contexts.add(BaseOt.context(session, pair[0], pair[1]));
                contexts.add(OtExtension.context(session, pair[0], pair[1], id));
            }
        }
        assertThat(contexts.stream().map(HEX::formatHex)).doesNotHaveDuplicates();
    }

    @Test
    void aBaseOtSlotThatIsNoPointOrCancelsItsMaskAborts() {
        Point other = CURVE.times(CURVE.scalar(3));
        Out honest = new Out();
        IntStream.range(0, 256).forEach(i -> honest.point(other));
        byte[] slots = honest.toBytes();
        BaseOt.Bob bob = new BaseOt.Bob(id, random);
        Run.put(
                        0,
                        Hash.of("popf")
                                .add(id)
                                .add(0)
                                .add(0)
                                .add(other)
                                .point()
                                .negated()
                                .toBytes())
                .apply(slots);
        assertThatThrownBy(() -> bob.seeds(2, slots))
                .isExactlyInstanceOf(Abort.class)
                .hasMessageContaining("node 2 sent a base OT");
        for (byte[] point : Run.badPoints(CURVE)) {
            assertThatThrownBy(() -> bob.seeds(2, Run.put(33, point).apply(slots)))
                    .isExactlyInstanceOf(Abort.class)
                    .hasMessageContaining("node 2 sent a malformed");
        }
    }

    @Test
    void aBaseOtOfferThatIsNoPointIsRefused() {
        for (byte[] point : Run.badPoints(CURVE)) {
            byte[] message = Arrays.copyOf(point, 33 + BaseOt.SLOTS_SIZE + 32);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> In.read(message, Pairing.Message::read))
                    .withMessageContaining("not in the group");
        }
    }

    @Test
    void equalRowsAtDifferentPlacesGiveDifferentPads() {
        Vole.Pads pads = new Vole.Pads(id);
        long[] row = {1, 2};
        assertThat(pads.of(0, row)[0]).isEqualTo(pads.of(0, row)[0]).isNotEqualTo(pads.of(1, row)[0]);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, OtExtension.FOLDS_AT - 1, OtExtension.FOLDS_AT, -1})
    void oneBitOfTheExtensionChangesTheta(int offset) {
        byte[] e = random.bytes(OtExtension.MESSAGE_SIZE);
        byte[] v = random.bytes(Vole.MESSAGE_SIZE);
        long[][] theta = Vole.theta(OtExtension.transcript(id, id, e), v);
        long[][] changed =
                Vole.theta(OtExtension.transcript(id, id, Run.flip(offset).apply(e)), v);
        assertThat(changed[0]).isNotEqualTo(theta[0]);
        assertThat(changed[1]).isNotEqualTo(theta[1]);
    }

    @Test
    void theChallengesCoverAllOfUAndAllOfY() {
        byte[] e = random.bytes(OtExtension.MESSAGE_SIZE);
        byte[] v = random.bytes(Vole.MESSAGE_SIZE);
        assertThat(OtExtension.challenge(id, e))
                .isNotEqualTo(OtExtension.challenge(
                        id, Run.flip(OtExtension.FOLDS_AT - 1).apply(e)));
        assertThat(Vole.theta(id, v)[0])
                .isNotEqualTo(Vole.theta(id, Run.flip(Vole.ETA_AT - 1).apply(v))[0]);
    }

    @Test
    void theNumberOfOtsIsTiedToTheVersion() {
        assertThat(List.<Object>of(Hash.VERSION, OtExtension.OTS, OtExtension.MESSAGE_SIZE, Vole.MESSAGE_SIZE))
                .containsExactly("tss/1", 512, 12_304, 49_216);
    }
}

package io.lxdesk.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.key.Certificate;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.key.Pins;
import io.lxdesk.threshold.internal.key.Terms;
import io.lxdesk.threshold.internal.math.Point;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.protocol.Dealing;
import io.lxdesk.threshold.internal.protocol.DealingPlan;
import io.lxdesk.threshold.internal.rpc.KeyStatus;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Activation is the same for every scheme, so these use Ed25519 keys, which are the quickest to deal. */
class ActivationTest extends MockRig {
    private KeyConf startWithKey(int size, int threshold) {
        start(size, node -> node.allowBareSigning(KEY));
        return newKey(KeyScheme.ED25519, threshold, cluster.cluster().ids().toArray(Integer[]::new));
    }

    private void assertAllReadyIn(int epoch) {
        KeyInfo info = admin.key(KEY);
        assertThat(info.epoch()).isEqualTo(epoch);
        assertThat(info.holders()).extracting(KeyInfo.Holder::state).containsOnly(KeyInfo.State.READY);
    }

    @Test
    void aWithheldSignatureLeavesTheOldEpochAndNamesTheNode() throws Exception {
        startWithKey(3, 2);
        KeyShare share = shareOf(3, KEY);
        MockNode mock = replace(3);
        CompletableFuture<KeyInfo> refresh = CompletableFuture.supplyAsync(() -> admin.refresh(KEY, QUIET));
        MockNode.Request request = mock.requests.take();
        KeyConf conf = mock.play(new Dealing(
                        In.read(request.frame().body(), DealingPlan::read), 3, share.secret, new SecureRandom()))
                .conf();

        request.answer(Frame.Type.OK, RawClient.bytes(out -> {
            conf.write(out);
            out.raw(new byte[Pins.SIGNATURE_SIZE]);
        }));

        assertThat(assertFails(ErrorCode.SIGNING_FAILED, refresh::join).getCause())
                .isInstanceOfSatisfying(
                        CheatingParty.class, party -> assertThat(party.node()).isEqualTo(3));
        assertAllReadyIn(1);
        assertSignsEd25519();

        // Believed, this claim would take the last number that may follow epoch 1.
        mock.status = new KeyStatus(KEY, mock.status.certificate(), true, false, DealingPlan.MAX_EPOCH_STEP, List.of());
        assertThat(admin.reshare(KEY, 2, List.of(1, 2), QUIET).epoch()).isEqualTo(3);
    }

    @Test
    void aWithheldCertificateWorksLaterFromOneNodeAndAStaleOneNever() throws GeneralSecurityException {
        KeyConf first = startWithKey(3, 2);
        RawClient operator = operator();
        Certificate second = operator.deal(redeal(first, 2, 1, 2, 3));
        Certificate third = operator.deal(redeal(first, 3, 1, 2, 3));
        assertRefused(
                ErrorCode.INVALID_REQUEST,
                "already taken part in epoch 3",
                operator.call(1, Frame.Type.DEAL, RawClient.bytes(redeal(first, 3, 1, 2, 3)::write)));
        assertAllReadyIn(1);
        assertSignsEd25519();
        cluster.restart(2);
        cluster.stop(3);

        operator.deliver(third, List.of(1));
        cluster.restart(3);

        await().untilAsserted(() -> assertAllReadyIn(3));
        operator().deliver(second, List.of(1, 2, 3));
        assertAllReadyIn(3);
        assertSignsEd25519();
        assertThat(shareOf(1, KEY).conf).isEqualTo(third.conf);
        assertThat(hex(stores.get(1).records().all().get("key/" + KEY)))
                .contains(hex(RawClient.bytes(third.conf::write)))
                .doesNotContain(hex(RawClient.bytes(first::write)), hex(RawClient.bytes(second.conf::write)));
    }

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    @Test
    void twoCeremoniesThatTakeOneNumberDoNotEraseEachOther() throws GeneralSecurityException {
        KeyConf first = startWithKey(4, 2);
        Certificate left = operator().deal(redeal(first, 2, 1, 2));
        Certificate right = operator().deal(redeal(first, 2, 3, 4));

        List.of(3, 4).forEach(cluster::stop);
        operator().deliver(right, List.of(1, 2));
        List.of(1, 2).forEach(cluster::stop);
        List.of(3, 4).forEach(cluster::restart);
        operator().deliver(left, List.of(3, 4));
        List.of(1, 2).forEach(cluster::restart);

        await().ignoreExceptionsInstanceOf(LxException.class)
                .atMost(Duration.ofSeconds(20))
                .untilAsserted(this::assertSignsEd25519);
    }

    @Test
    void nodesBelowTheThresholdCanNeitherEraseAKeyNorPassAnotherOffAsIt() {
        KeyConf real = startWithKey(5, 4);
        String publicKey = admin.key(KEY).publicKey();
        Terms pair = terms(KEY, KeyScheme.ED25519, 9, 2, List.of(4, 5));
        List<Point> shares = List.of(real.publicShare(4), real.publicShare(5));
        Certificate sameKey = forge(
                new KeyConf(pair, new byte[32], real.publicKey, shares, real.chainCode()),
                stores.get(4).identityKey(),
                stores.get(5).identityKey());

        operator().deliver(sameKey, List.of(1, 2, 3, 4, 5));
        assertAllReadyIn(1);

        Certificate otherKey = forge(
                new KeyConf(pair, new byte[32], shares.get(0), shares, real.chainCode()),
                stores.get(4).identityKey(),
                stores.get(5).identityKey());
        List<MockNode> mocks = List.of(replace(4), replace(5));
        mocks.forEach(mock -> mock.status = new KeyStatus(KEY, otherKey, true, false, 9, List.of()));
        assertThat(admin.key(KEY).publicKey()).isEqualTo(publicKey);
        assertFails(ErrorCode.INSUFFICIENT_SIGNERS, () -> trader.schnorr(KEY));

        IdentityKey accomplice = IdentityKey.generate();
        Terms alone = new Terms(
                "key-b",
                KeyScheme.ED25519,
                1,
                2,
                new TreeMap<>(Map.of(4, stores.get(4).identity(), 6, accomplice.pin())));
        Certificate invented = forge(
                new KeyConf(alone, new byte[32], shares.get(0), shares, real.chainCode()),
                stores.get(4).identityKey(),
                accomplice);
        mocks.get(0).status = new KeyStatus("key-b", invented, true, false, 1, List.of());
        assertThat(admin.keys()).extracting(KeyInfo::id).containsExactly(KEY);
    }

    private static Certificate forge(KeyConf conf, IdentityKey... signatories) {
        return new Certificate(
                conf,
                Stream.of(signatories)
                        .map(identity -> identity.sign(Certificate.statement(conf)))
                        .toList());
    }
}

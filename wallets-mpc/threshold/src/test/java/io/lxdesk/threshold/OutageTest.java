package io.lxdesk.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class OutageTest extends MockRig {
    @Test
    void aSilentNodeIsLeftOutOrRunsTheDeadlineDown() {
        start(3);
        newKey(KeyScheme.ECDSA, 2, 1, 2, 3);
        assertSigns(trader.wallet(KEY, "m", 0));
        MockNode mock = replace(1);

        assertSigns(own(cluster.trader()
                        .clock(() -> now)
                        .timeout(Duration.ofSeconds(2))
                        .listener(faults::add)
                        .build())
                .wallet(KEY, "m", 0));
        assertThat(faults).extracting(LxException::code).contains(ErrorCode.SIGNING_TIMEOUT);

        ThresholdWallet patient = trader.wallet(KEY, "m", 0);
        assertFails(
                ErrorCode.SIGNING_TIMEOUT,
                () -> patient.sign(new SignRequest("soon", request(ORDER).message(), now.plusMillis(300)))
                        .join());

        // A caller that leaves before the timeout must still move the wallet off the silent node.
        ThresholdWallet hasty = trader.wallet(KEY, "m", 0);
        mock.requests.clear();
        faults.clear();
        CompletableFuture<Signature> abandoned = hasty.sign(request(ORDER));
        await().until(() -> !mock.requests.isEmpty());
        abandoned.cancel(false);
        await().until(() -> !faults.isEmpty());
        assertSigns(hasty);
        assertThat(faults).hasSize(1);
    }

    @Test
    void aNodeEndsASessionThatItsPeerNeverJoins() {
        AtomicLong nanos = new AtomicLong();
        start(2, node -> node.allowBareSigning(KEY).clocks(() -> now, nanos::get));
        KeyConf key = newKey(KeyScheme.ED25519, 2, 1, 2);
        CompletableFuture<byte[]> call = thief().call(
                        1,
                        Frame.Type.FROST,
                        header(key, 1, 2).write().flag(false).sized(new byte[1]).toBytes());

        await().until(() -> nanos.addAndGet(Duration.ofSeconds(1).toNanos()) > 0 && call.isDone());

        assertRefused(ErrorCode.SIGNING_TIMEOUT, "did not answer in time", call);
    }

    @Test
    void aNodeThatNeverAnswersALoginIsDialledAgain() {
        start(2);
        newKey(KeyScheme.ED25519, 2, 1, 2);
        MockNode mock = replace(2);
        mock.answersLogins = false;
        Signers client = own(cluster.admin().timeout(Duration.ofSeconds(1)).build());
        Callable<KeyInfo.State> state = () -> client.key(KEY).holders().get(1).state();
        await().ignoreExceptionsInstanceOf(LxException.class).until(state, KeyInfo.State.UNREACHABLE::equals);

        mock.answersLogins = true;

        await().ignoreExceptionsInstanceOf(LxException.class).until(state, KeyInfo.State.READY::equals);
    }

    @Test
    void aKeyIsNotFoundOnlyIfItsHoldersCannotAllBeAway() {
        start(3);
        KeyConf key = newKey(KeyScheme.ED25519, 2, 1, 2);

        assertFails(ErrorCode.KEY_NOT_FOUND, () -> trader.wallet("key-b"));
        assertRefused(ErrorCode.KEY_NOT_FOUND, KEY, thief().sign(3, header(key, 1, 3), List.of(), item(ORDER)));
        List.of(1, 2).forEach(cluster::stop);
        assertFails(ErrorCode.INSUFFICIENT_SIGNERS, () -> trader.schnorr(KEY));
    }

    @Test
    void aFailingJournalReleasesNoShareAndTheOrderCountsOnceOnFailover() throws IOException {
        start(3);
        KeyConf key = newKey(KeyScheme.ECDSA, 2, 1, 2, 3);
        cluster.stop(1);
        SignerNode watched = own(node(1, cluster.cluster(), stores.get(1)).start());

        ThresholdWallet wallet =
                open(Signers.builder(cluster.cluster(), thiefLogin)).wallet(KEY, "m", 8);
        await().until(() -> wallet.presignaturesReady() == 8);
        RawClient thief = thief();
        SigningHeader header = header(key, 1, 3);
        List<byte[]> presignatures = thief.presign(header, 2);
        assertThat(watched.fault()).isEmpty();
        beforeRecord = (node, event) -> {
            if (node == 1) {
                throw new IllegalStateException("the disk is full");
            }
        };

        assertRefused(
                ErrorCode.AUDIT_FAILED, "journal", thief.sign(1, header, presignatures.subList(0, 1), item(ORDER)));
        assertThat(watched.fault()).contains("its journal cannot be written");
        assertThat(alerts).singleElement().asString().contains("the disk is full");

        assertSigns(wallet);
        assertThat(faults).extracting(LxException::code).contains(ErrorCode.AUDIT_FAILED);
        await().until(() -> Collections.frequency(story(2), "sign signed") == 2);
        assertThat(gates.get(2).usedToday()).isEqualByComparingTo("4900");

        beforeRecord = (node, event) -> {};
        thief.sign(1, header, presignatures.subList(1, 2), item(ORDER)).join();
        assertThat(watched.fault()).isEmpty();
        assertThat(scrape(watched))
                .contains(
                        "lxdesk_signer_healthy 1\n",
                        "lxdesk_signer_keys 1\n",
                        "lxdesk_signer_peers_connected 2\n",
                        "lxdesk_signer_events_total{operation=\"sign\",status=\"signed\"} 1\n",
                        "lxdesk_signer_signing_seconds_bucket{le=\"+Inf\"} 1\n")
                .doesNotContain("BTC");
    }

    @Test
    void theClientSeesANodeOutsideItsQuorumGoAndComeBackAndReportsItsStock() {
        start(3);
        String id = generate(2, 1, 2, 3).id();
        ThresholdWallet wallet = trader.wallet(id, "m/1", 2);
        String stock = "{key=\"" + id + "\",path=\"m/1\"} 2\n";
        await().untilAsserted(() -> assertThat(scrape(trader))
                .contains("_presignatures" + stock, "_presignatures_target" + stock, "_node_up{node=\"3\"} 1"));

        cluster.stop(3);
        await().untilAsserted(
                        () -> assertThat(scrape(wallet)).contains("_node_up{node=\"3\"} 0", "_node_up{node=\"1\"} 1"));

        cluster.restart(3);
        await().untilAsserted(() -> assertThat(scrape(trader)).contains("_node_up{node=\"3\"} 1"));

        wallet.close();
        assertThat(scrape(trader)).doesNotContain("presignatures");
    }

    @Test
    void threeOfFiveSignWithTwoAwayAndNotWithThree() {
        start(5);
        ThresholdWallet wallet = trader.wallet(generate(3, 1, 2, 3, 4, 5).id(), "m/1", 2);
        await().until(() -> wallet.presignaturesReady() == 2);
        assertSigns(wallet);

        List.of(1, 3).forEach(cluster::stop);
        assertSigns(wallet);

        cluster.stop(5);
        assertFails(
                ErrorCode.INSUFFICIENT_SIGNERS,
                () -> wallet.sign(request(ORDER)).join());
    }
}

package io.lxdesk.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.key.KeyConf;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.key.KeyShare;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.node.Node;
import io.lxdesk.threshold.internal.node.NodeSettings;
import io.lxdesk.threshold.internal.protocol.EcdsaKey;
import io.lxdesk.threshold.internal.protocol.Envelope;
import io.lxdesk.threshold.internal.protocol.SignatureShare;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import io.lxdesk.threshold.internal.rpc.SigningItem;
import io.lxdesk.threshold.internal.store.Records;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CheatingNodeTest extends MockRig {
    @Test
    void aCheatGetsOneTryAndStaysBannedUntilARefresh() {
        start(3);
        KeyConf key = newKey(KeyScheme.ECDSA, 2, 1, 2, 3);
        KeyShare share = shareOf(1, KEY);
        MockNode cheat = replace(1);
        RawClient thief = thief();
        SigningItem item = item(ORDER);
        List<SigningHeader> headers =
                Stream.generate(() -> header(key, 1, 2)).limit(101).toList();
        List<Envelope> bad = headers.stream()
                .skip(1)
                .map(header -> MockNode.badExtension(share, header, item.digest()))
                .toList();
        awaitLink(thief, key, cheat);
        List<CompletableFuture<byte[]>> calls = headers.stream()
                .map(header -> thief.sign(2, header, List.of(), item))
                .toList();
        await().until(() ->
                cheat.inbox.stream().filter(message -> message.round() == 1).count() == 102);

        bad.forEach(cheat::send);

        // The first session got no message at all, and is ended with the rest.
        assertThat(calls).allSatisfy(call -> assertThat(refusalOf(call).culprit).isEqualTo(1));
        assertThat(story(2)).containsOnlyOnce("ban banned");
        assertThat(cheat.inbox).noneMatch(message -> message.round() == 2);
        await().untilAsserted(
                        () -> assertThat(alerts).singleElement().asString().contains("node 1 failed"));

        cheat.close();
        cluster.restart(1);
        cluster.restart(2);
        operator().deliver(operator().status(2, KEY).certificate(), List.of(2));
        assertRefused(
                ErrorCode.SIGNING_FAILED, "node 1 is banned", thief().sign(2, header(key, 1, 2), List.of(), item));
        ThresholdWallet wallet = trader.wallet(KEY, "m", 0);
        assertSigns(wallet);
        cluster.stop(3);
        assertThat(assertFails(
                        ErrorCode.INSUFFICIENT_SIGNERS,
                        () -> wallet.sign(request(ORDER)).join()))
                .hasMessageContaining("node 2: it has banned [1]");

        admin.reshare(KEY, 2, List.of(1, 2), QUIET);
        assertSigns(wallet);
    }

    /** Until node 2 has noticed that node 1 was replaced, a session may end with the old link. */
    private void awaitLink(RawClient thief, KeyConf key, MockNode mock) {
        await().until(() -> {
            CompletableFuture<byte[]> call = thief.sign(2, header(key, 1, 2), List.of(), item(ORDER));
            await().until(() -> call.isDone() || mock.inbox.stream().anyMatch(message -> message.round() == 1));
            return !call.isDone();
        });
    }

    @Test
    void theWalletNamesTheCheatAndSignsWithoutIt() {
        start(3);
        newKey(KeyScheme.ECDSA, 2, 1, 2, 3);
        KeyShare share = shareOf(1, KEY);
        MockNode cheat = replace(1);
        cheat.onRequest = request -> {
            In in = In.of(request.frame().body());
            cheat.send(MockNode.badExtension(
                    share,
                    SigningHeader.read(in),
                    SigningItem.readAll(in).get(0).digest()));
        };

        assertSigns(trader.wallet(KEY, "m", 0));

        assertThat(faults)
                .extracting(Throwable::getCause)
                .filteredOn(Objects::nonNull)
                .isNotEmpty()
                .allSatisfy(cause -> assertThat(cause).isInstanceOfSatisfying(CheatingParty.class, party -> {
                    assertThat(party.node()).isEqualTo(1);
                    assertThat(party.reportedBy().orElseThrow()).isIn(2, 3);
                }));
    }

    @Test
    void aBanThatCannotBeWrittenStopsAllSigning() throws IOException {
        start(3);
        KeyConf key = newKey(KeyScheme.ECDSA, 2, 1, 2, 3);
        KeyShare share = shareOf(1, KEY);
        MockNode cheat = replace(1);
        cluster.stop(2);
        NodeSettings settings = new NodeSettings(cluster.cluster(), gates.get(2), event -> {});
        settings.schemes = List.of(SCHEME);
        settings.accounts = List.of(new NodeSettings.Account("thief", SignerNode.Role.TRADER, thiefLogin.credential()));
        settings.wallClock = () -> now;
        settings.alerts = alerts::add;
        Node node = own(Node.start(
                settings,
                stores.get(2).identityKey(),
                new FullDisk(stores.get(2).records()),
                SignerNode.bind(SignerNode.loopback(
                        cluster.cluster().node(2).orElseThrow().port()))));
        RawClient thief = thief();
        SigningHeader header = header(key, 1, 2);
        SigningItem item = item(ORDER);

        cheat.send(MockNode.badExtension(share, header, item.digest()));

        assertRefused(ErrorCode.INTERNAL_ERROR, "cannot write its shares", thief.sign(2, header, List.of(), item));
        assertRefused(
                ErrorCode.INTERNAL_ERROR, "cannot write its shares", thief.sign(2, header(key, 2, 3), List.of(), item));
        assertThat(scrape(node::report)).contains("lxdesk_signer_healthy 0");
        await().untilAsserted(
                        () -> assertThat(String.join("\n", alerts)).contains("the disk is full", "node 1 failed"));
    }

    private record FullDisk(Records stored) implements Records {
        @Override
        public Map<String, byte[]> all() {
            return stored.all();
        }

        @Override
        public void put(String name, byte[] value) throws IOException {
            throw new IOException("the disk is full");
        }
    }

    @Test
    void dropsMessagesWithAForgedSenderOrOfAnotherKeyOrEpoch() throws InterruptedException {
        start(3);
        KeyConf oldEpoch = newKey(KeyScheme.ECDSA, 2, 1, 2, 3);
        KeyShare oldShare = shareOf(1, KEY);
        KeyConf otherKey = newKey(terms("key-b", KeyScheme.ECDSA, 1, 2, List.of(1, 2)));
        admin.refresh(KEY, QUIET);
        KeyShare share = shareOf(1, KEY);
        MockNode mock = replace(1);
        RawClient thief = thief();
        awaitLink(thief, share.conf, mock);
        SigningItem item = item(ORDER);
        Function<KeyConf, SigningHeader> withMock = conf -> SigningHeader.of(conf, List.of(1, 2), KeyPath.ROOT, "same");
        SigningHeader withoutMock = header(share.conf, 2, 3);

        mock.send(MockNode.badExtension(oldShare, withMock.apply(oldEpoch), item.digest()));
        mock.send(MockNode.badExtension(shareOf(1, "key-b"), withMock.apply(otherKey), item.digest()));
        mock.send(MockNode.badExtension(shareOf(3, KEY), withoutMock, item.digest()));

        // This session's messages follow those on the same link, so they have all arrived when it ends.
        CompletableFuture<byte[]> answer = thief.sign(2, withMock.apply(share.conf), List.of(), item);
        SignatureShare own = mock.play(MockNode.signing(share, withMock.apply(share.conf), item.digest()))
                .get(0);
        assertThatCode(() -> new EcdsaKey(share.conf.publicKey)
                        .combine(item.digest(), List.of(own, In.read(answer.join(), SignatureShare::read))))
                .doesNotThrowAnyException();
        assertThat(answered(List.of(
                        thief.sign(2, withoutMock, List.of(), item), thief.sign(3, withoutMock, List.of(), item))))
                .hasSize(2);
        assertThat(story(2)).doesNotContain("ban banned");
    }

    @Test
    void oneNodeThatRefusesEverythingIsSoonLeftOutOfALargeCluster() throws GeneralSecurityException {
        start(9, node -> node.allowBareSigning(KEY));
        newKey(KeyScheme.ED25519, 5, 1, 2, 3, 4, 5, 6, 7, 8, 9);
        replace(1).onRequest = request -> request.answer(
                Frame.Type.REFUSED,
                new Out().text("CLIENT_CLOSED").text("no\n\u001b[2J").u8(0).toBytes());

        assertSignsEd25519();

        assertThat(faults).singleElement().satisfies(fault -> {
            assertThat(fault.code()).isEqualTo(ErrorCode.INTERNAL_ERROR);
            assertThat(fault).hasMessage("node 1: no??[2J");
        });
    }
}

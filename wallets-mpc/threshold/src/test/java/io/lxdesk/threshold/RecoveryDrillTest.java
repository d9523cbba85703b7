package io.lxdesk.threshold;

import static io.lxdesk.threshold.KeyInfo.State.OTHER_EPOCH;
import static io.lxdesk.threshold.KeyInfo.State.READY;
import static io.lxdesk.threshold.KeyInfo.State.RESTORED;
import static io.lxdesk.threshold.Stores.CHEAP;
import static io.lxdesk.threshold.Stores.cheap;
import static io.lxdesk.threshold.Stores.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three real nodes on file stores hold a 2-of-3 key, and lose their disks. */
class RecoveryDrillTest extends Rig {
    private final SignerLogin adminLogin = SignerLogin.generate();
    private final SignerLogin traderLogin = SignerLogin.generate();
    private final Map<Integer, ShareStore> stores = new HashMap<>();
    private final Map<Integer, SignerNode> running = new HashMap<>();

    @TempDir
    Path root;

    private Cluster nodes;
    private KeyInfo key;

    @BeforeEach
    void startThreeNodes() throws IOException {
        own(() -> List.copyOf(running.keySet()).forEach(this::stop));
        Map<Integer, ServerSocketChannel> sockets = new HashMap<>();
        List<Cluster.Node> members = new ArrayList<>();
        for (int id = 1; id <= 3; id++) {
            stores.put(id, ShareStore.create(directory(id), CHEAP));
            sockets.put(id, SignerNode.bind(SignerNode.loopback(0)));
            members.add(new Cluster.Node(
                    id,
                    InetAddress.getLoopbackAddress().getHostAddress(),
                    sockets.get(id).socket().getLocalPort(),
                    stores.get(id).identity()));
        }
        nodes = new Cluster(members);
        sockets.forEach((id, socket) -> running.put(id, settings(id).start(socket)));
        admin = open(Signers.builder(nodes, adminLogin));
        key = generate(2, 1, 2, 3);
    }

    @Test
    void aLostNodeComesBackAndSignsOnlyAfterARefresh() throws IOException {
        backUp(1);
        lose(1);
        restore(1);
        assertStates(1, RESTORED, READY, READY);
        stop(1);
        restart(1);
        assertStates(1, RESTORED, READY, READY);
        assertCannotSignWithout(3, "node 1: its share is from a backup");

        admin.refresh(key.id(), QUIET);

        assertStates(2, READY, READY, READY);
        assertSignsWithout(3);
    }

    @Test
    void aBackupOfAnOlderEpochBringsANodeBack() throws IOException {
        backUp(1);
        admin.refresh(key.id(), QUIET);
        lose(1);
        restore(1);
        assertStates(2, OTHER_EPOCH, READY, READY);
        assertCannotSignWithout(3, "node 1: its share is of another epoch");

        admin.refresh(key.id(), QUIET);

        assertStates(3, READY, READY, READY);
        assertSignsWithout(3);
    }

    @Test
    void twoOlderBackupsBringTheKeyBackBesideANewerSurvivor() throws IOException {
        backUp(1);
        backUp(2);
        admin.refresh(key.id(), QUIET);
        lose(1);
        lose(2);
        restore(1);
        restore(2);
        assertStates(1, RESTORED, RESTORED, OTHER_EPOCH);
        assertCannotSignWithout(3, "its share is from a backup");

        admin.refresh(key.id(), QUIET);

        assertStates(3, READY, READY, READY);
        assertSignsWithout(1);
        assertSignsWithout(3);
    }

    @Test
    void aRefreshOfOldBackupsDoesNotUndoAReshare() throws IOException {
        backUp(1);
        backUp(2);
        admin.reshare(key.id(), 3, List.of(1, 2, 3), QUIET);
        for (int id : List.of(1, 2)) {
            lose(id);
            restore(id);
        }

        assertThat(assertFails(ErrorCode.INVALID_REQUEST, () -> admin.refresh(key.id(), QUIET)))
                .hasMessageContaining("epoch 2 moved the key to 3 of nodes [1, 2, 3]");
        assertThat(admin.reshare(key.id(), 3, List.of(1, 2, 3), QUIET).address())
                .isEqualTo(key.address());
    }

    @Test
    void aSecondNodeCannotRunOnAStore() {
        assertThatIllegalStateException()
                .isThrownBy(settings(1).listen(SignerNode.loopback(0))::start)
                .withMessageContaining("another node");
    }

    @Test
    void sharesOfThreeDifferentEpochsBringNothingBack() throws IOException {
        backUp(1);
        admin.refresh(key.id(), QUIET);
        backUp(2);
        admin.refresh(key.id(), QUIET);
        for (int id : List.of(1, 2)) {
            lose(id);
            restore(id);
        }

        assertThat(assertFails(ErrorCode.INSUFFICIENT_SIGNERS, () -> admin.refresh(key.id(), QUIET)))
                .hasMessageContaining("its share is of another epoch");
    }

    @Test
    void aRunningNodesStoreRotatesAndItSignsAfterARestart() throws IOException {
        KeyProtection next = cheap("the next passphrase");
        stores.get(1).rotate(next);
        stop(1);

        run(1, ShareStore.open(directory(1), next));

        assertSignsWithout(2);
    }

    private void assertStates(int epoch, KeyInfo.State... states) {
        await().untilAsserted(() -> {
            KeyInfo shown = admin.key(key.id());
            assertThat(shown.holders()).extracting(KeyInfo.Holder::state).containsExactly(states);
            assertThat(shown.epoch()).isEqualTo(epoch);
        });
    }

    /** With one node away, both of the others must sign. */
    private void assertSignsWithout(int absent) throws IOException {
        stop(absent);
        try (Signers client = open(Signers.builder(nodes, traderLogin))) {
            ThresholdWallet wallet = client.wallet(key.id(), "m", 0);
            assertThat(key.address()).contains(wallet.address());
            assertSigns(wallet);
        }
        restart(absent);
    }

    private void assertCannotSignWithout(int absent, String reason) throws IOException {
        stop(absent);
        try (Signers client = open(Signers.builder(nodes, traderLogin))) {
            assertThat(assertFails(
                            ErrorCode.INSUFFICIENT_SIGNERS,
                            () -> client.wallet(key.id(), "m", 0)
                                    .sign(request(ORDER))
                                    .join()))
                    .hasMessageContaining(reason);
        }
        restart(absent);
    }

    private void backUp(int id) throws IOException {
        RecoveryKey recovery = RecoveryKey.generate();
        recovery.saveUnencrypted(root.resolve(id + ".key"));
        ShareStore.backup(directory(id), CHEAP, recovery.publicKey(), root.resolve(id + ".backup"));
    }

    private void lose(int id) throws IOException {
        stop(id);
        for (String name : names(directory(id))) {
            Files.delete(directory(id).resolve(name));
        }
        Files.delete(directory(id));
    }

    private void restore(int id) throws IOException {
        RecoveryKey recovery = RecoveryKey.load(root.resolve(id + ".key"));
        ShareStore.restore(directory(id), CHEAP, root.resolve(id + ".backup"), recovery)
                .close();
        restart(id);
    }

    private void restart(int id) throws IOException {
        run(id, ShareStore.open(directory(id), CHEAP));
    }

    private void run(int id, ShareStore store) {
        stores.put(id, store);
        running.put(id, settings(id).start());
        // As from the command line, each step has a new client, with no connection to the node that was.
        admin.close();
        admin = open(Signers.builder(nodes, adminLogin));
    }

    private void stop(int id) {
        running.remove(id).close();
        stores.remove(id).close();
    }

    private SignerNode.Builder settings(int id) {
        return node(id, nodes, stores.get(id))
                .client("admin", SignerNode.Role.ADMIN, adminLogin.credential())
                .client("trader", SignerNode.Role.TRADER, traderLogin.credential());
    }

    private Path directory(int id) {
        return root.resolve("node" + id);
    }
}

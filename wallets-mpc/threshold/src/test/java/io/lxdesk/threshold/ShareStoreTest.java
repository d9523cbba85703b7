package io.lxdesk.threshold;

import static io.lxdesk.threshold.Stores.CHEAP;
import static io.lxdesk.threshold.Stores.PASSPHRASE;
import static io.lxdesk.threshold.Stores.SHARE;
import static io.lxdesk.threshold.Stores.assertHolds;
import static io.lxdesk.threshold.Stores.assertRefused;
import static io.lxdesk.threshold.Stores.cheap;
import static io.lxdesk.threshold.Stores.file;
import static io.lxdesk.threshold.Stores.fill;
import static io.lxdesk.threshold.Stores.names;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lxdesk.threshold.internal.store.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShareStoreTest {
    private static final KeyProtection OTHER = cheap("another long passphrase");

    @TempDir
    Path root;

    private Path directory;
    private Path backup;

    @BeforeEach
    void name() {
        directory = root.resolve("node/store");
        backup = root.resolve("backup");
    }

    @Test
    void keepsTheLastValueOfEachRecordAndSharesNoArray() throws IOException {
        String identity;
        try (ShareStore store = ShareStore.create(directory, CHEAP)) {
            identity = store.identity();
            byte[] value = SHARE.clone();
            store.records().put("key/a", new byte[] {1});
            store.records().put("key/a", value);
            Arrays.fill(value, (byte) 0);
            store.records().all().values().forEach(copy -> Arrays.fill(copy, (byte) 0));
            store.records().put("key/b", new byte[0]);
        }

        assertHolds(directory, CHEAP, identity);
        assertThat(fill(root.resolve("second"), CHEAP)).isNotEqualTo(identity);
    }

    @Test
    void neverReplacesAStoreOrABackup() throws IOException {
        String identity = fill(directory, CHEAP);
        RecoveryKey key = RecoveryKey.generate();
        ShareStore.backup(directory, CHEAP, key.publicKey(), backup);
        byte[] saved = Files.readAllBytes(backup);

        assertRefused(file(directory), "already there", () -> ShareStore.create(directory, OTHER));
        assertRefused(file(directory), "already there", () -> ShareStore.restore(directory, OTHER, backup, key));
        assertRefused(backup, "already exists", () -> ShareStore.backup(directory, CHEAP, key.publicKey(), backup));

        assertHolds(directory, CHEAP, identity);
        assertThat(backup).hasBinaryContent(saved);
    }

    @Test
    void saysWhatIsMissingAndMakesNothing() throws IOException {
        RecoveryKey key = RecoveryKey.generate();

        assertRefused(file(directory), "no store", () -> ShareStore.open(directory, CHEAP));
        assertRefused(file(directory), "no store", () -> ShareStore.backup(directory, CHEAP, key.publicKey(), backup));
        assertRefused(backup, "no such file", () -> ShareStore.restore(directory, CHEAP, backup, key));

        assertThat(root).isEmptyDirectory();
        Files.createFile(backup);
        assertRefused(backup, "not a directory", () -> ShareStore.create(backup, CHEAP));
    }

    @Test
    void refusesAWrongSecretAndLeavesNothingLocked() throws IOException {
        String identity = fill(directory, CHEAP);
        String publicKey = RecoveryKey.generate().publicKey();

        assertRefused(file(directory), "passphrase is wrong", () -> ShareStore.open(directory, OTHER));
        assertRefused(
                file(directory), "passphrase is wrong", () -> ShareStore.backup(directory, OTHER, publicKey, backup));
        ShareStore.backup(directory, CHEAP, publicKey, backup);
        assertRefused(
                backup,
                "recovery key is wrong",
                () -> ShareStore.restore(root.resolve("new"), CHEAP, backup, RecoveryKey.generate()));

        assertHolds(directory, CHEAP, identity);
        assertThat(names(root)).containsExactly("backup", "node");
    }

    @Test
    void aPassphraseIsLongValidCopiedAndNeverShown() throws IOException {
        for (String eleven : List.of(
                "x".repeat(11),
                "e\u0301".repeat(11),
                Character.toString(0x1F511).repeat(11))) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> KeyProtection.passphrase(eleven.toCharArray()))
                    .withMessage("a passphrase has at least 12 characters");
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> KeyProtection.passphrase((PASSPHRASE + (char) 0xD800).toCharArray()))
                .withMessage("the passphrase is not valid Unicode");
        char[] typed = "twelve chars".toCharArray();
        KeyProtection protection = KeyProtection.passphrase(typed);
        Arrays.fill(typed, '\0');

        assertHolds(directory, protection, fill(directory, cheap("twelve chars")));
        assertThat(protection).hasToString("KeyProtection[a passphrase]");
    }

    @Test
    void restoresWithTheMarkAlreadyOnDisk() throws IOException {
        String identity = fill(directory, CHEAP);
        RecoveryKey key = RecoveryKey.generate();
        ShareStore.backup(directory, CHEAP, key.publicKey() + "\r\n", backup);
        Path restored = root.resolve("restored");

        ShareStore.restore(restored, OTHER, backup, key).close();

        assertHolds(restored, OTHER, identity);
        try (ShareStore store = ShareStore.open(restored, OTHER)) {
            assertThat(store.records().all().get(Records.RESTORED)).hasSize(1);
        }
    }

    @Test
    void rotatesAndGoesOnUnderTheNewProtection() throws IOException {
        String identity;
        try (ShareStore store = ShareStore.create(directory, CHEAP)) {
            identity = store.identity();
            store.rotate(OTHER);
            store.records().put("key/a", SHARE);
        }

        assertRefused(file(directory), "passphrase is wrong", () -> ShareStore.open(directory, CHEAP));
        assertHolds(directory, OTHER, identity);
        assertThatIllegalStateException().isThrownBy(() -> ShareStore.inMemory().rotate(OTHER));
    }

    @Test
    void aFailedWriteOrRotationChangesNothing() throws IOException {
        String identity = fill(directory, CHEAP);
        try (ShareStore store = ShareStore.open(directory, CHEAP)) {
            Path temporary = directory.resolve("shares.bin.tmp");
            Path obstacle = Files.createDirectories(temporary.resolve("obstacle"));

            assertRefused(temporary, "cannot be", () -> store.records().put("key/a", new byte[1]));
            assertRefused(temporary, "cannot be", () -> store.rotate(OTHER));

            Files.delete(obstacle);
            store.records().put("key/b", new byte[1]);
        }
        assertHolds(directory, CHEAP, identity);
    }

    @Test
    void removesALeftoverFile() throws IOException {
        String identity = fill(directory, CHEAP);
        Files.write(directory.resolve("shares.bin.tmp"), new byte[] {1, 1});

        assertHolds(directory, CHEAP, identity);

        assertThat(names(directory)).containsExactly("shares.bin", "shares.lock");
    }

    @Test
    void everythingIsForItsOwnerOnly() throws IOException {
        assumeTrue(root.getFileSystem().supportedFileAttributeViews().contains("posix"), "needs POSIX permissions");
        RecoveryKey key = RecoveryKey.generate();
        fill(directory, CHEAP);
        key.saveUnencrypted(root.resolve("key"));
        ShareStore.backup(directory, CHEAP, key.publicKey(), backup);

        try (Stream<Path> all = Files.walk(root)) {
            assertThat(all.skip(1))
                    .hasSize(6)
                    .allSatisfy(path -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                            .isEqualTo(Files.isDirectory(path) ? "rwx------" : "rw-------"));
        }
    }

    @Test
    void aPendingInterruptBreaksNothingAndIsKept() throws IOException {
        RecoveryKey key = RecoveryKey.generate();
        Path restored = root.resolve("restored");
        String identity;
        boolean kept;
        Thread.currentThread().interrupt();
        try {
            identity = fill(directory, CHEAP);
            ShareStore.backup(directory, CHEAP, key.publicKey(), backup);
            try (ShareStore store = ShareStore.restore(restored, CHEAP, backup, key)) {
                store.rotate(OTHER);
            }
        } finally {
            kept = Thread.interrupted();
        }

        assertThat(kept).isTrue();
        assertHolds(restored, OTHER, identity);
    }

    @Test
    void aClosedStoreWritesNothingAndCannotUnlockItsSuccessor() throws IOException {
        ShareStore first = ShareStore.create(directory, CHEAP);
        first.close();

        try (ShareStore second = ShareStore.open(directory, CHEAP)) {
            first.close();
            assertRefused(directory, "already open", () -> ShareStore.open(directory, CHEAP));
            assertRefused(file(directory), "closed", () -> first.records().put("key/a", SHARE));
            assertRefused(file(directory), "closed", () -> first.rotate(OTHER));
            assertThatIllegalStateException().isThrownBy(first.records()::all);
            assertThat(second.identity()).isEqualTo(first.identity());
        }
    }

    @Test
    void neverWritesOverAStoreThatTookItsPlace() throws IOException {
        try (ShareStore stale = ShareStore.create(directory, CHEAP)) {
            Files.move(directory, root.resolve("moved"));
            String identity = fill(directory, OTHER);

            assertRefused(
                    directory.resolve("shares.lock"),
                    "replaced",
                    () -> stale.records().put("key/a", SHARE));

            assertHolds(directory, OTHER, identity);
        }
    }
}

package io.lxdesk.threshold;

import static io.lxdesk.threshold.StoreProcess.protection;
import static io.lxdesk.threshold.StoreProcess.value;
import static io.lxdesk.threshold.Stores.CHEAP;
import static io.lxdesk.threshold.Stores.assertRefused;
import static io.lxdesk.threshold.Stores.file;
import static io.lxdesk.threshold.Stores.names;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store with a second process at work on it. */
class StoreCrashTest {
    @TempDir
    Path directory;

    private String identity;

    @BeforeEach
    void create() throws IOException {
        try (ShareStore store = ShareStore.create(directory, protection(0))) {
            identity = store.identity();
            store.records().put("value", value(0));
        }
    }

    @RepeatedTest(3)
    void aKillWhileWritingLeavesTheOldValueOrTheNew() throws IOException {
        int done = killWhile("write");

        try (ShareStore store = ShareStore.open(directory, protection(0))) {
            byte[] found = store.records().all().get("value");
            assertThat(found[0]).isIn((byte) done, (byte) (done + 1));
            assertThat(found).isEqualTo(value(found[0]));
        }
        assertThat(names(directory)).containsExactly("shares.bin", "shares.lock");
    }

    @RepeatedTest(3)
    void aKillWhileRotatingLeavesTheOldProtectionOrTheNew() throws IOException {
        int done = killWhile("rotate");

        List<byte[]> opened = new ArrayList<>();
        for (int step : List.of(done, done + 1)) {
            try (ShareStore store = ShareStore.open(directory, protection(step))) {
                opened.add(store.records().all().get("value"));
            } catch (IOException e) {
                assertThat(e).hasMessageEndingWith("the passphrase is wrong");
            }
        }
        assertThat(opened).singleElement().isEqualTo(value(0));
        assertThat(names(directory)).containsExactly("shares.bin", "shares.lock");
    }

    /** Kills once a write is seen under way, and returns the last step that was reported done. */
    private int killWhile(String mode) throws IOException {
        long size = Files.size(file(directory));
        try (StoreProcess child = new StoreProcess(mode, directory)) {
            assertThat(child.readLine()).isEqualTo(identity);
            assertThat(child.readLine()).isEqualTo("1");
            while (names(directory).size() == 2 && Files.size(file(directory)) == size) {
                assertThat(child.isAlive()).isTrue();
            }
            return 1 + child.kill().size();
        }
    }

    @Test
    void aBackupButNoSecondOpenWorksWhileAnotherProcessWrites(@TempDir Path elsewhere) throws IOException {
        RecoveryKey key = RecoveryKey.generate();
        try (StoreProcess child = new StoreProcess("write", directory)) {
            assertThat(child.readLine()).isEqualTo(identity);
            assertRefused(directory, "in use by another process", () -> ShareStore.open(directory, protection(0)));

            for (int step = 1; step <= 3; step++) {
                assertThat(child.readLine()).isEqualTo(Integer.toString(step));
                Path backup = elsewhere.resolve("backup" + step);
                ShareStore.backup(directory, protection(0), key.publicKey(), backup);
                try (ShareStore copy = ShareStore.restore(elsewhere.resolve("copy" + step), CHEAP, backup, key)) {
                    assertThat(copy.identity()).isEqualTo(identity);
                }
            }
        }
        ShareStore.open(directory, protection(0)).close();
    }

    @Test
    void theLockOutlastsARefusedOpenABackupAndARotation(@TempDir Path elsewhere) throws IOException {
        Path alias = Files.createSymbolicLink(elsewhere.resolve("alias"), directory);
        try (ShareStore store = ShareStore.open(directory, protection(0))) {
            assertRefused(alias, "already open in this process", () -> ShareStore.open(alias, protection(0)));
            ShareStore.backup(
                    directory, protection(0), RecoveryKey.generate().publicKey(), elsewhere.resolve("backup"));
            store.rotate(protection(0));

            try (StoreProcess child = new StoreProcess("open", directory)) {
                assertThat(child.readLine()).isEqualTo(directory + ": the store is in use by another process");
            }
        }
        Files.delete(alias);
    }
}

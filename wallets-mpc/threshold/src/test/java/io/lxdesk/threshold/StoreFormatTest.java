package io.lxdesk.threshold;

import static io.lxdesk.threshold.Stores.CHEAP;
import static io.lxdesk.threshold.Stores.FROZEN_TOKEN_KEY;
import static io.lxdesk.threshold.Stores.PASSPHRASE;
import static io.lxdesk.threshold.Stores.SHARE;
import static io.lxdesk.threshold.Stores.assertFrozen;
import static io.lxdesk.threshold.Stores.assertHolds;
import static io.lxdesk.threshold.Stores.assertRefused;
import static io.lxdesk.threshold.Stores.file;
import static io.lxdesk.threshold.Stores.fill;
import static io.lxdesk.threshold.Stores.frozen;
import static io.lxdesk.threshold.Stores.names;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes on disk. The files in store-v1 must open for ever: never regenerate them. */
class StoreFormatTest {
    private static final String FROZEN_PASSPHRASE = "throwaway test passphras\u00e9";

    @TempDir
    Path directory;

    @TempDir
    Path elsewhere;

    @Test
    void opensTheFrozenStoreHoweverItsPassphraseIsComposed() throws IOException {
        Files.write(file(directory), frozen("passphrase.bin"));
        char[] decomposed = "throwaway test passphrase\u0301".toCharArray();

        try (ShareStore store = ShareStore.open(directory, KeyProtection.passphrase(decomposed))) {
            assertFrozen(store);
        }
    }

    @Test
    void restoresTheFrozenBackup() throws IOException {
        RecoveryKey key = RecoveryKey.load(Files.write(elsewhere.resolve("key"), frozen("throwaway-recovery.key")));
        Path backup = Files.write(elsewhere.resolve("backup"), frozen("backup.bin"));

        try (ShareStore store = ShareStore.restore(directory, CHEAP, backup, key)) {
            assertFrozen(store);
        }
        assertThat(frozen("throwaway-recovery.pub")).asString(US_ASCII).isEqualTo(key.publicKey() + "\n");
    }

    @Test
    void otherCodeDecryptsAStoreAtTheDefaultCost() throws Exception {
        fill(directory, KeyProtection.passphrase(FROZEN_PASSPHRASE.toCharArray()));
        byte[] bytes = Files.readAllBytes(file(directory));
        ReferenceReader reader = new ReferenceReader(bytes);

        assertThat(reader.records(reader.keyByPassphrase(FROZEN_PASSPHRASE)))
                .containsOnlyKeys("identity", "key/a")
                .containsEntry("key/a", SHARE);
        assertThat(HexFormat.of().formatHex(bytes, 6, 18)).isEqualTo("00010000" + "00000003" + "00000004");
    }

    @Test
    void otherCodeDecryptsABackupAndATokensStore() throws Exception {
        fill(directory, CHEAP);
        RecoveryKey key = RecoveryKey.generate();
        key.saveUnencrypted(elsewhere.resolve("key"));
        ShareStore.backup(directory, CHEAP, key.publicKey(), elsewhere.resolve("backup"));
        ReferenceReader backup = new ReferenceReader(Files.readAllBytes(elsewhere.resolve("backup")));
        ReferenceReader token = new ReferenceReader(frozen("token.bin"));

        assertThat(backup.records(backup.keyByRecovery(Files.readString(elsewhere.resolve("key")))))
                .containsEntry("key/a", SHARE);
        assertThat(token.records(token.keyByToken(FROZEN_TOKEN_KEY))).containsOnlyKeys("identity", "key/frozen");
    }

    @Test
    void eachWriteHasANewNonceAndEachRotationANewDataKey() throws Exception {
        try (ShareStore store = ShareStore.create(directory, CHEAP)) {
            ReferenceReader first = reader();
            store.records().put("key/a", SHARE);
            ReferenceReader second = reader();
            store.rotate(CHEAP);

            assertThat(second.recordsNonce()).isNotEqualTo(first.recordsNonce());
            assertThat(reader().keyByPassphrase(PASSPHRASE)).isNotEqualTo(second.keyByPassphrase(PASSPHRASE));
        }
    }

    @Test
    void nothingSecretIsOnDisk() throws Exception {
        fill(directory, CHEAP);
        ShareStore.backup(directory, CHEAP, RecoveryKey.generate().publicKey(), directory.resolve("backup"));
        byte[] dataKey = reader().keyByPassphrase(PASSPHRASE);
        byte[] seed = reader().records(dataKey).get("identity");

        assertThat(names(directory)).containsExactly("backup", "shares.bin", "shares.lock");
        for (String name : names(directory)) {
            String content = HexFormat.of().formatHex(Files.readAllBytes(directory.resolve(name)));
            for (byte[] secret :
                    List.of(SHARE, dataKey, seed, PASSPHRASE.getBytes(UTF_8), "identity".getBytes(UTF_8))) {
                assertThat(content).doesNotContain(HexFormat.of().formatHex(secret, 0, 8));
            }
        }
    }

    @Test
    void refusesAStoreWithAnyByteFlippedOrCut() throws Exception {
        String identity = fill(directory, CHEAP);

        assertAllDamageRefused(
                file(directory), () -> ShareStore.open(directory, CHEAP).close());

        assertHolds(directory, CHEAP, identity);
    }

    @Test
    void refusesABackupWithAnyByteFlippedOrCut() throws Exception {
        fill(elsewhere, CHEAP);
        RecoveryKey key = RecoveryKey.generate();
        Path backup = elsewhere.resolve("backup");
        ShareStore.backup(elsewhere, CHEAP, key.publicKey(), backup);

        assertAllDamageRefused(
                backup, () -> ShareStore.restore(directory, CHEAP, backup, key).close());

        assertThat(directory).isEmptyDirectory();
    }

    /** Each change is also tried with the checksum put right, which leaves only the cryptography to catch it. */
    private static void assertAllDamageRefused(Path file, ThrowingCallable open) throws Exception {
        byte[] good = Files.readAllBytes(file);
        int content = good.length - 32;
        for (int i = 0; i < good.length; i++) {
            byte[] flipped = good.clone();
            flipped[i] ^= (byte) 0x80;
            overwrite(file, flipped);
            assertRefused(file, i == 0 ? "later release" : "damaged", open);
            overwrite(file, Arrays.copyOf(good, i));
            assertRefused(file, "damaged", open);
            if (i < content) {
                overwrite(file, ReferenceReader.withChecksum(Arrays.copyOf(flipped, content)));
                assertRefused(file, "", open);
                overwrite(file, ReferenceReader.withChecksum(Arrays.copyOf(good, i)));
                assertRefused(file, "", open);
            }
        }
        overwrite(file, Arrays.copyOf(good, good.length + 1));
        assertRefused(file, "damaged", open);
        overwrite(file, good);
    }

    /** Some file systems flush a file that is truncated and written again, which would make this slow. */
    private static void overwrite(Path file, byte[] bytes) throws IOException {
        Files.delete(file);
        Files.write(file, bytes);
    }

    @Test
    void theRecordsAreBoundToTheirHeader() throws Exception {
        fill(directory, CHEAP);
        byte[] bytes = Files.readAllBytes(file(directory));
        byte[] sameKeyWrappedAgain = CHEAP.wrap.wrap(reader().keyByPassphrase(PASSPHRASE), new byte[] {1, 1});
        System.arraycopy(sameKeyWrappedAgain, 0, bytes, 6, sameKeyWrappedAgain.length);
        Files.write(file(directory), ReferenceReader.withChecksum(Arrays.copyOf(bytes, bytes.length - 32)));

        assertRefused(file(directory), "fails authentication", () -> ShareStore.open(directory, CHEAP));
    }

    @ParameterizedTest
    @CsvSource({"6,1048577", "6,2147483647", "6,-1", "6,7", "10,0", "10,17", "10,2147483647", "14,0", "14,536870912"})
    void refusesAnAbsurdCostBeforePayingIt(int offset, int value) throws Exception {
        fill(directory, CHEAP);
        byte[] bytes = Files.readAllBytes(file(directory));
        ByteBuffer.wrap(bytes).putInt(offset, value);
        Files.write(file(directory), ReferenceReader.withChecksum(Arrays.copyOf(bytes, bytes.length - 32)));

        assertRefused(file(directory), "Argon2 parameters are out of range", () -> ShareStore.open(directory, CHEAP));
    }

    @Test
    void saysWhatAFileOfAnotherKindOrVersionIs() throws IOException {
        byte[] newer = frozen("passphrase.bin");
        newer[0] = 2;
        Map<String, byte[]> files = Map.of(
                "version 2, which needs a later release", newer,
                "it is a backup, not a store", frozen("backup.bin"),
                "it is a store under a PKCS#11 token, not a store under a passphrase", frozen("token.bin"));

        for (Map.Entry<String, byte[]> entry : files.entrySet()) {
            Files.write(file(directory), entry.getValue());
            assertRefused(file(directory), entry.getKey(), () -> ShareStore.open(directory, CHEAP));
        }
    }

    private ReferenceReader reader() throws Exception {
        return new ReferenceReader(Files.readAllBytes(file(directory)));
    }
}

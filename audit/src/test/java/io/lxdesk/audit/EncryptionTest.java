package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.modes.GCMBlockCipher;
import org.bouncycastle.crypto.modes.GCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EncryptionTest {
    private static final JournalKeys OLD = JournalKeys.of("old", key(1));
    private static final JournalKeys BOTH = OLD.with("new", key(2));

    @TempDir
    Path directory;

    private static byte[] key(int fill) {
        byte[] key = new byte[32];
        Arrays.fill(key, (byte) fill);
        return key;
    }

    private List<String> ids(JournalKeys keys) {
        List<String> ids = new ArrayList<>();
        assertThat(JournalReader.of(directory)
                        .keys(keys)
                        .read(
                                JournalQuery.all().symbol("BTC-USD"),
                                record -> ids.add(record.get(AuditField.REQUEST_ID)))
                        .problem())
                .isEmpty();
        return ids;
    }

    @Test
    void noFieldIsStoredInTheClearAndVerifyingNeedsNoKey() throws IOException {
        Journals.write(Journals.at(directory, 0).encrypt(OLD).resumeEvery(1), 3);

        for (Path file : Journals.files(directory)) {
            assertThat(Files.readString(file, StandardCharsets.ISO_8859_1).contains("BTC-USD"))
                    .as("%s", file)
                    .isFalse();
        }
        assertThat(JournalReader.of(directory).verify().records()).isEqualTo(3);
        assertThat(ids(OLD)).containsExactly("1", "2", "3");
    }

    @Test
    void bouncyCastleOpensARecordByTheDocumentedLayout() throws Exception {
        Journals.write(Journals.at(directory, 0).encrypt(OLD), 2);
        byte[] record = Journals.stored(directory).get(1).bytes();
        assertThat(record).startsWith(2, 4);
        assertThat(Arrays.copyOfRange(record, 22, 26)).containsExactly(3, 'o', 'l', 'd');

        HMac mac = new HMac(new SHA256Digest());
        mac.init(new KeyParameter(key(1)));
        mac.update("lxdesk journal record 2".getBytes(UTF_8), 0, 23);
        mac.update(record, 26, 16);
        byte[] derived = new byte[32];
        mac.doFinal(derived, 0);
        GCMModeCipher gcm = GCMBlockCipher.newInstance(AESEngine.newInstance());
        byte[] nonce = ByteBuffer.allocate(12).putLong(4, 2).array();
        gcm.init(false, new AEADParameters(new KeyParameter(derived), 128, nonce, Arrays.copyOf(record, 42)));
        byte[] fields = new byte[record.length - 42 - 16 - 32];
        gcm.doFinal(fields, gcm.processBytes(record, 42, record.length - 42 - 32, fields, 0));

        assertThat(HexFormat.of().formatHex(fields)).isEqualTo("8400074254432d555344" + "170000000000000002");
    }

    @Test
    void twoWritersNeverShareAKeyStream(@TempDir Path other) throws IOException {
        Journals.write(Journals.at(directory, 0).encrypt(OLD), 1);
        Journals.write(Journals.at(other, 0).encrypt(OLD), 1);

        assertThat(Arrays.copyOfRange(Journals.stored(directory).get(0).bytes(), 42, 61))
                .isNotEqualTo(Arrays.copyOfRange(Journals.stored(other).get(0).bytes(), 42, 61));
    }

    @Test
    void aJournalIsEncryptedFromSomePointAndRotatesWhileOpen() {
        Journals.write(Journals.at(directory, 0), 1);
        try (Journal journal = Journals.at(directory, 0).encrypt(OLD).open()) {
            Journals.append(journal, 1);
            journal.rotate(JournalKeys.of("new", key(2)));
            journal.append(new AuditEvent().begin(AuditKind.SEND).setPrepared(journal.prepare(Journals.event(3))));

            assertThat(Journals.replayed(journal)).hasSize(3);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> journal.rotate(JournalKeys.of("old", key(3))))
                    .withMessage("two different keys have the id 'old'");
        }
        assertThat(ids(BOTH)).containsExactly("1", "2", "3");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> ids(OLD))
                .withMessage("record 3 is encrypted with the key 'new', which was not given");
    }

    @Test
    void aWriterWithoutTheKeyOrWithAnotherIsRefused() {
        Journals.write(Journals.at(directory, 0).encrypt(OLD), 100);

        assertThatThrownBy(Journals.at(directory, 0)::open).hasMessageEndingWith("'old', which was not given");
        assertThatThrownBy(Journals.at(directory, 0).encrypt(JournalKeys.of("old", key(9)))::open)
                .hasMessageContaining("the key 'old' does not open it");
        assertThat(ids(OLD)).hasSize(100);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 21, 30, 45, 70})
    void anEditOfAnyPartIsFoundWithTheKeyThoughTheChainIsRecomputed(int at) throws Exception {
        Journals.write(Journals.at(directory, 0).encrypt(OLD), 3);
        Journals.Stored second = Journals.stored(directory).get(1);
        Journals.flip(second.file(), second.offset() + at, 1);
        Journals.forge(directory, true);

        assertThat(JournalReader.of(directory).keys(OLD).verify().firstBad()).hasValue(2);
    }

    @Test
    void aFileOfKeysGrowsAndItsErrorsQuoteNoKey() throws IOException {
        Path file = directory.resolve("keys");
        JournalKeys first = JournalKeys.addTo(file, "a");
        Journals.write(Journals.at(directory, 0).encrypt(first), 1);
        Files.writeString(file, Files.readString(file).strip().replace("\n", "\r\n"));
        Journals.write(Journals.at(directory, 0).encrypt(JournalKeys.addTo(file, "b")), 1);

        assertThat(JournalKeys.load(file)).hasToString("JournalKeys[newest b]");
        assertThat(ids(JournalKeys.load(file))).hasSize(2);
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThatIllegalArgumentException().isThrownBy(() -> JournalKeys.addTo(file, "a"));
        Files.writeString(file, "c canary\n", StandardOpenOption.APPEND);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> JournalKeys.load(file))
                .withMessage(file + " line 4: expected an id and 64 hex digits");
    }
}

package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.internal.CursorFile;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens a journal that has every stored format at version 1, and encrypted records at version 2. The archive is never
 * made again: a new format gets an archive of its own.
 */
class StoredFormatsTest {
    @TempDir
    Path directory;

    @BeforeEach
    void unpack() throws IOException {
        try (ZipInputStream zip = new ZipInputStream(getClass().getResourceAsStream("journal-1.zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, directory.resolve(entry.getName()));
            }
        }
    }

    private JournalReader reader() throws IOException {
        return JournalReader.of(directory)
                .keys(JournalKeys.load(directory.resolve("test-only.keys")))
                .trust(CheckpointKey.load(directory.resolve("test-only.pem")).publicKey())
                .checkpoints(directory.resolve("kept.txt"));
    }

    @Test
    void itVerifiesAndReadsAsItDidFromFilesThatCannotBeWritten() throws IOException {
        for (Path file : Journals.files(directory)) {
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        }
        List<String> before = Journals.fingerprint(directory);
        StringWriter out = new StringWriter();

        Verification found = reader().export(JournalQuery.all(), ExportFormat.JSONL, out);

        assertThat(found.problem()).isEmpty();
        assertThat(List.of(found.first(), found.records(), found.checkpointed()))
                .containsExactly(3L, 11L, 11L);
        assertThat(directory.resolve("expected.jsonl")).content(UTF_8).isEqualTo(out.toString());
        assertThat(CursorFile.load(directory.resolve("siem.cursor")).records()).isEqualTo(4);
        assertThat(Journals.fingerprint(directory)).isEqualTo(before);
    }

    @Test
    void aWriterGoesOnFromItWithTheOrderThatWasOpen() throws IOException {
        try (Journal journal = Journals.at(directory, 5)
                .encrypt(JournalKeys.load(directory.resolve("test-only.keys")))
                .checkpoints(CheckpointKey.load(directory.resolve("test-only.pem")))
                .open()) {
            assertThat(Journals.replayed(journal)).containsExactly("SEND 1", "FILL 1", "FILL 1", "FILL 1", "FILL 1");
            Journals.append(journal, 1);
        }
        assertThat(reader().verify().checkpointed()).isEqualTo(12);
    }
}

package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.spi.AuditField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The states that a writer's death can leave, each made on purpose. */
class RecoveryTest {
    private static final int CHRONICLE_MARK_AT = 64;

    @TempDir
    Path directory;

    @Test
    void aTornRecordIsReportedOnceAndWrittenOver() throws IOException {
        Journals.writeWithoutClosing(directory, Journals.NOON_NS, 2);
        Journals.Stored last = Journals.stored(directory).get(1);
        Journals.overwrite(
                last.file(),
                last.offset() + last.bytes().length + 8,
                "torn".repeat(100).getBytes(UTF_8));
        assertThat(JournalReader.of(directory).verify().tornTail())
                .contains("20260102F.cq4 has 405 bytes after its last whole record");
        assertThat(Journals.readIntact(directory)).hasSize(2);
        for (boolean torn : new boolean[] {true, false}) {
            try (Journal journal =
                    Journal.builder(directory).clock(() -> Journals.NOON_NS).open()) {
                assertThat(journal.foundTornRecord()).isEqualTo(torn);
                journal.append(Journals.event(1));
            }
        }
        assertThat(Journals.readIntact(directory))
                .extracting(record -> record.get(AuditField.STATUS))
                .containsExactly("", "", "torn", "", "");
        assertThat(directory.resolve("20260102F.cq4.torn-2")).content().endsWith("torn".repeat(100));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 256})
    void aWholeRecordThatChronicleHadNotNotedIsKept(int before) throws IOException {
        Journals.writeWithoutClosing(directory, Journals.NOON_NS, before);
        Path file = Journals.queueFiles(directory).get(0);
        byte[] headerAndIndex = Arrays.copyOf(Files.readAllBytes(file), 65_000);
        Journals.writeWithoutClosing(directory, Journals.NOON_NS, 1);
        Journals.overwrite(file, 0, headerAndIndex);
        Journals.write(directory, Journals.NOON_NS, 300);
        Journals.write(directory, Journals.NOON_NS + Journals.DAY_NS, 1);
        assertThat(Journals.readIntact(directory)).hasSize(before + 302);
    }

    @Test
    void aMarkThatNamesNoRecordStopsAWriterFromOverwritingOne() throws IOException {
        Journals.write(directory, Journals.NOON_NS, 3);
        Journals.flip(Journals.queueFiles(directory).get(0), CHRONICLE_MARK_AT, 4);
        assertThatThrownBy(() -> Journal.open(directory)).hasMessageContaining("its header names a record at byte");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "00000000", "00000080"})
    void aDayFileThatWasNeverFinishedIsRemoved(String content) throws IOException {
        Journals.write(directory, Journals.NOON_NS, 2);
        Journals.write(directory, Journals.NOON_NS + Journals.DAY_NS, 0);
        Files.write(directory.resolve("20260103F.cq4"), HexFormat.of().parseHex(content));
        assertThat(Journals.readIntact(directory)).hasSize(2);
        Journals.write(directory, Journals.NOON_NS, 1);
        assertThat(Journals.readIntact(directory)).hasSize(3);
        assertThat(directory.resolve("20260103F.cq4")).isNotEmptyFile();
    }

    @Test
    void chroniclesMetadataIsNotNeeded() throws IOException {
        Journals.write(directory, Journals.NOON_NS, 2);
        Files.writeString(directory.resolve("metadata.cq4t"), "damaged");
        assertThat(Journals.readIntact(directory)).hasSize(2);
        Journals.write(directory, Journals.NOON_NS, 1);
        assertThat(Journals.readIntact(directory)).hasSize(3);
    }
}

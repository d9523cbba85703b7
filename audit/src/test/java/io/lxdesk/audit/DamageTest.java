package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each test starts from records 1 to 9, three in each of three daily files. */
class DamageTest {
    @TempDir
    static Path original;

    @TempDir
    Path directory;

    private List<Journals.Stored> records;
    private List<Path> files;

    @BeforeAll
    static void writeThreeDays() {
        for (int day = 0; day < 3; day++) {
            Journals.write(original, Journals.NOON_NS + day * Journals.DAY_NS, 3);
        }
    }

    @BeforeEach
    void copyThem() throws IOException {
        for (Path file : Journals.files(original)) {
            Files.copy(file, directory.resolve(file.getFileName()));
        }
        records = Journals.stored(directory);
        files = Journals.queueFiles(directory);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 6, 9})
    void anyFlippedBitOfARecordOrItsFramingNamesThatRecord(int sequence) throws IOException {
        Journals.Stored record = records.get(sequence - 1);
        for (int at = -4; at < record.bytes().length; at++) {
            for (int mask = 1; mask < 256; mask *= 2) {
                Journals.flip(record.file(), record.offset() + at, mask);
                assertFirstBad(sequence);
                Journals.flip(record.file(), record.offset() + at, mask);
            }
        }
        assertThat(Journals.readIntact(directory)).hasSize(9);
    }

    @Test
    void damageToChroniclesHeaderIsReportedOrLeavesEveryRecordReadable() throws IOException {
        for (int at = 0; at < 256; at++) {
            Journals.flip(files.get(1), at, 0xFF);
            Verification result = JournalReader.of(directory).verify();
            assertThat(result.isIntact()).as("byte %d", at).isEqualTo(result.records() == 9);
            Journals.flip(files.get(1), at, 0xFF);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aRemovedFileNamesItsFirstRecord(int day) throws IOException {
        Files.delete(files.get(day));
        assertFirstBad(day * 3 + 1);
    }

    @Test
    void removingEveryFileNamesTheFirstRecord() throws IOException {
        for (Path file : files) {
            Files.delete(file);
        }
        assertFirstBad(1);
        assertWriterRefused();
    }

    @ParameterizedTest
    @CsvSource({"0,0", "1,0", "2,0", "1,2", "2,2", "1,70", "2,70", "1,4096", "2,4096"})
    void anEmptiedOrTruncatedFileNamesItsFirstRecord(int day, int size) throws IOException {
        Journals.truncate(files.get(day), size);
        assertFirstBad(day * 3 + 1);
        assertWriterRefused();
    }

    @ParameterizedTest
    @ValueSource(ints = {-4, -2, 0, 30})
    void aFileCutAtARecordNamesThatRecord(int into) throws IOException {
        Journals.truncate(files.get(2), records.get(7).offset() + into);
        assertFirstBad(8);
        assertWriterRefused();
    }

    @Test
    void aFileOfNoiseNamesItsFirstRecord() throws IOException {
        byte[] noise = new byte[100_000];
        new Random(1).nextBytes(noise);
        Files.write(files.get(2), noise);
        assertFirstBad(7);
        assertWriterRefused();
    }

    @Test
    void aLostTailIsNamed() throws IOException {
        Journals.erase(records.get(8));
        assertFirstBad(9);
        assertWriterRefused();
    }

    @Test
    void anOlderCopyOfTheLastFileIsNamedByTheHead() throws IOException {
        byte[] older = Files.readAllBytes(files.get(2));
        Journals.write(directory, Journals.NOON_NS, 2);
        Files.write(files.get(2), older);
        assertThat(JournalReader.of(directory).verify().problem())
                .contains("record 10 is missing: journal.head counts 11");
        assertWriterRefused();
    }

    @Test
    void aRecordLostAfterTheLastHeadIsNamed() throws IOException {
        Journals.writeWithoutClosing(directory, Journals.NOON_NS, 3);
        Journals.erase(Journals.stored(directory).get(10));
        assertFirstBad(11);
        assertWriterRefused();
    }

    @Test
    void aRecordEditedAfterTheLastHeadStopsAWriter() throws IOException {
        Journals.writeWithoutClosing(directory, Journals.NOON_NS, 3);
        Journals.flip(files.get(2), Journals.stored(directory).get(10).offset() + 25, 1);
        assertFirstBad(11);
        assertWriterRefused();
    }

    @Test
    void swappedRecordsAreNamed() throws IOException {
        Journals.overwrite(files.get(1), records.get(3).offset(), records.get(4).bytes());
        Journals.overwrite(files.get(1), records.get(4).offset(), records.get(3).bytes());
        assertFirstBad(4);
    }

    @Test
    void aLongerChainFromAnotherJournalDoesNotPassForThisOne(@TempDir Path other) throws IOException {
        Journals.write(other, Journals.NOON_NS, 12);
        Files.copy(Journals.head(directory), Journals.head(other), StandardCopyOption.REPLACE_EXISTING);
        directory = other;
        assertFirstBad(9);
        assertWriterRefused();
    }

    @Test
    void aMissingHeadIsReportedAfterEveryRecordIsRead() throws IOException {
        Files.delete(Journals.head(directory));
        Verification result = JournalReader.of(directory).verify();
        assertThat(result.records()).isEqualTo(9);
        assertThat(result.problem().orElseThrow()).startsWith("journal.head is missing");
        assertWriterRefused();
    }

    @Test
    void anyFlippedBitOfTheHeadIsReported() throws IOException {
        for (int bit = 0; bit < 49 * 8; bit++) {
            Journals.flip(Journals.head(directory), bit / 8, 1 << bit % 8);
            assertThat(JournalReader.of(directory).verify().problem().orElseThrow())
                    .contains("journal.head");
            Journals.flip(Journals.head(directory), bit / 8, 1 << bit % 8);
        }
    }

    @Test
    void aHeadWhoseCountWasZeroedIsDamaged() throws IOException {
        Journals.overwrite(Journals.head(directory), 4, new byte[8]);
        assertThat(JournalReader.of(directory).verify().problem().orElseThrow()).startsWith("journal.head is damaged");
        assertWriterRefused();
    }

    private void assertFirstBad(long sequence) {
        Verification result = JournalReader.of(directory).verify();
        assertThat(result.problem().orElse("intact")).startsWith("record " + sequence + " is ");
        assertThat(result.records()).isEqualTo(sequence - 1);
        assertThat(result.firstBad()).hasValue(sequence);
    }

    private void assertWriterRefused() throws IOException {
        List<String> before = Journals.fingerprint(directory);
        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(() -> Journal.open(directory))
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageMatching(".* cannot be used: \\S+ is (damaged|missing).*");
        }
        assertThat(Journals.fingerprint(directory)).isEqualTo(before);
    }
}

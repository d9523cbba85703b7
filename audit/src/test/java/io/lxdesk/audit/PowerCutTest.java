package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.spi.AuditField;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A power cut leaves each sector written since the last sync as it was at some moment since. These tests mix the
 * sectors of a file as it stood at several moments.
 */
class PowerCutTest {
    private static final int SECTOR = 512;
    private static final int SYNCED = 300;

    @TempDir
    Path original;

    @TempDir
    Path directory;

    private final List<byte[]> moments = new ArrayList<>();
    private byte[] head;
    private Path file;

    @BeforeEach
    void write() throws IOException {
        Random random = new Random(1);
        try (Journal journal =
                Journals.at(original, 0).syncEvery(Duration.ofDays(1)).open()) {
            Journals.append(journal, SYNCED);
            journal.sync();
            head = Files.readAllBytes(Journals.head(original));
            for (int moment = 0; moment < 6; moment++) {
                moments.add(Arrays.copyOf(
                        Files.readAllBytes(Journals.queueFiles(original).get(0)), 1 << 19));
                for (int i = 0; i < 100; i++) {
                    journal.append(Journals.event(journal.size() + 1)
                            .set(AuditField.DETAIL, "x".repeat(random.nextInt(10) == 0 ? 1500 : random.nextInt(50))));
                }
            }
        }
        file = directory.resolve("20260102F.cq4");
    }

    @Test
    void everyMixOfSectorsKeepsWhatWasSyncedIsCalledTornAndCanBeContinued() throws IOException {
        Random random = new Random(2);
        int torn = 0;
        for (int round = 0; round < 40; round++) {
            byte[] disk = new byte[moments.get(0).length];
            int oneIn = 1 + random.nextInt(round % 2 == 0 ? 4 : 200);
            for (int at = 0; at < disk.length; at += SECTOR) {
                int moment = random.nextInt(oneIn) == 0 ? random.nextInt(moments.size()) : moments.size() - 1;
                System.arraycopy(moments.get(moment), at, disk, at, SECTOR);
            }
            restore(disk);

            Verification left = JournalReader.of(directory).verify();
            assertThat(left.problem()).as("round %d", round).isEmpty();
            assertThat(left.records()).isGreaterThanOrEqualTo(SYNCED);
            assertThat(JournalReader.of(directory).page(JournalQuery.all().to(Instant.MAX), SYNCED + 1, 1))
                    .hasSize(1);
            torn += left.tornTail().isPresent() ? 1 : 0;
            assertContinues(left);
        }
        assertThat(torn).isGreaterThan(20);
    }

    @Test
    void aFileWhoseGrowthWasLostIsTorn() throws IOException {
        restore(moments.get(3));
        Journals.truncate(file, Journals.stored(directory).get(SYNCED + 50).offset() + 10);

        Verification left = JournalReader.of(directory).verify();

        assertThat(left.records()).isEqualTo(SYNCED + 50);
        assertThat(left.tornTail().orElseThrow()).endsWith("is cut short");
        assertContinues(left);
    }

    @Test
    void aLaterDayThatOutranTheEndOfTheDayBeforeIsSetAsideWhole() throws IOException {
        Journals.write(Journals.at(original, 1), 5);
        restore(moments.get(1));
        Path later = Files.copy(original.resolve("20260103F.cq4"), directory.resolve("20260103F.cq4"));
        byte[] content = Files.readAllBytes(later);

        Verification left = JournalReader.of(directory).verify();

        assertThat(left.tornTail().orElseThrow()).endsWith("has sequence 901");
        assertContinues(left);
        assertThat(directory.resolve("20260103F.cq4.torn-400")).hasBinaryContent(content);
    }

    @Test
    void theSameHoleAmongSyncedRecordsIsTampering() throws IOException {
        restore(moments.get(5));
        int hole = Journals.stored(directory).get(100).offset() / SECTOR * SECTOR;
        Journals.overwrite(file, hole, new byte[SECTOR]);

        assertThat(JournalReader.of(directory).verify().firstBad().orElseThrow())
                .isBetween(90L, 101L);
    }

    @Test
    void bytesAfterTheEndOfAClosedJournalAreTampering() throws IOException {
        List<Journals.Stored> records = Journals.stored(original);
        Journals.Stored last = records.get(records.size() - 1);
        Journals.overwrite(last.file(), last.offset() + last.bytes().length + 16, (byte) 1);

        assertThat(JournalReader.of(original).verify().problem().orElseThrow()).startsWith("record 901 is bad");
        assertThatThrownBy(() -> Journal.open(original)).hasMessageContaining("at which it was closed");
    }

    private void restore(byte[] disk) throws IOException {
        for (Path old : Journals.files(directory)) {
            Files.delete(old);
        }
        Files.write(file, disk);
        Files.write(Journals.head(directory), head);
    }

    private void assertContinues(Verification left) {
        List<String> problems = new ArrayList<>();
        try (Journal journal =
                Journals.at(directory, 0).onProblem(problems::add).open()) {
            assertThat(journal.foundTornRecord()).isEqualTo(left.tornTail().isPresent());
            Journals.append(journal, 600);
        }
        List<JournalRecord> records = Journals.readIntact(directory);
        int notes = left.tornTail().isPresent() ? 1 : 0;
        assertThat(problems).hasSize(notes);
        assertThat(records).hasSize((int) left.records() + notes + 600);
        assertThat(records.get((int) left.records() - 1).hash()).isEqualTo(left.lastHash());
        assertThat(records.get((int) left.records()).get(AuditField.LAST_SEQUENCE))
                .isEqualTo(notes == 0 ? "" : Long.toString(left.records()));
        assertThat(JournalReader.of(directory).page(JournalQuery.all(), Long.MAX_VALUE, 1))
                .containsExactly(records.get(records.size() - 1));
    }
}

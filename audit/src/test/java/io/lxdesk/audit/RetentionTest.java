package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.audit.internal.CursorFile;
import io.lxdesk.audit.internal.Head;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test starts from records 1 to 15, three on each of five days. The first is an order that is still open. */
class RetentionTest {
    private static final CheckpointKey KEY = CheckpointKey.generate();

    @TempDir
    Path directory;

    @TempDir
    Path archive;

    private final List<String> problems = new CopyOnWriteArrayList<>();
    private JournalReader reader;

    @BeforeEach
    void writeFiveDays() throws IOException {
        for (int day = 0; day < 5; day++) {
            try (Journal journal = on(day).open()) {
                journal.append(day == 0 ? Journals.step(AuditKind.SEND, 7, "place", "") : Journals.event(0));
                Journals.append(journal, 2);
            }
        }
        Journals.copy(directory, archive);
        reader = JournalReader.of(directory).trust(KEY.publicKey());
    }

    private JournalBuilder on(int day) {
        return Journals.at(directory, day).checkpoints(KEY).onProblem(problems::add);
    }

    private List<String> days() throws IOException {
        return Journals.queueFiles(directory).stream()
                .map(file -> file.getFileName().toString().substring(4, 8))
                .toList();
    }

    @Test
    void oldDaysGoAndTheRestVerifiesAndIsRead() throws IOException {
        Journals.write(on(4).retainDays(2), 0);

        assertThat(days()).containsExactly("0104", "0105", "0106");
        assertThat(directory.resolve("20260102.checkpoints")).doesNotExist();
        Verification found =
                reader.checkpoints(archive.resolve("20260102.checkpoints")).verify();
        assertThat(found.problem()).isEmpty();
        assertThat(List.of(found.first(), found.records(), found.checkpointed(), found.adopted()))
                .containsExactly(7L, 17L, 17L, 0L);
        assertThat(reader.page(JournalQuery.all(), 9, 10))
                .extracting(JournalRecord::sequence)
                .containsExactly(8L, 7L);
        try (JournalTail tail = reader.tail(6)) {
            assertThat(tail.next().sequence()).isEqualTo(7);
        }
        assertThatIllegalStateException()
                .isThrownBy(() -> reader.tail(5))
                .withMessage("record 6 is no longer kept: the oldest is 7");
        assertThat(problems).isEmpty();
    }

    @Test
    void anOrderThatIsStillOpenOutlivesItsDay() throws IOException {
        Journals.write(on(4).retainDays(2), 0);

        try (Journal journal = on(4).open()) {
            assertThat(Journals.replayed(journal))
                    .filteredOn(record -> !record.startsWith("JOURNAL"))
                    .containsExactly("SEND 7");
            Files.delete(directory.resolve("journal.resume"));
            assertThatIllegalStateException()
                    .isThrownBy(() -> Journals.replayed(journal))
                    .withMessageEndingWith("the oldest is 7, and journal.resume is missing");
        }
    }

    @Test
    void aDayThatIsTakenAwayAfterThemIsMissing() throws IOException {
        Journals.write(on(4).retainDays(2), 0);
        Files.delete(directory.resolve("20260104F.cq4"));

        assertThat(reader.verify().problem().orElseThrow()).startsWith("record 7 is missing");
        assertThat(reader.verify().firstBad()).hasValue(7);
    }

    @Test
    void theOldestRecordIsStillCheckedAgainstTheOneThatExpired() throws IOException {
        Journals.write(on(4).retainDays(2), 0);
        Journals.Stored oldest = Journals.stored(directory).get(0);
        Journals.flip(oldest.file(), oldest.offset() + 25, 1);

        assertThat(reader.verify().firstBad()).hasValue(7);
    }

    @Test
    void anExpiryByAWriterWithoutTheKeyIsNotTrusted() {
        Journals.write(Journals.at(directory, 4).retainDays(2), 0);
        Journals.write(on(4), 1);

        assertThat(JournalReader.of(directory).verify().problem()).isEmpty();
        assertThat(reader.verify().problem().orElseThrow())
                .endsWith("its writer has not signed that with a trusted key");
        assertThat(JournalReader.of(directory)
                        .checkpoints(archive.resolve("20260102.checkpoints"))
                        .verify()
                        .problem())
                .isEqualTo(reader.verify().problem());
    }

    @Test
    void daysPutBackFromAnArchiveAreVerifiedToo() throws IOException {
        Journals.write(on(4).retainDays(2), 0);
        Files.copy(archive.resolve("20260103F.cq4"), directory.resolve("20260103F.cq4"));

        assertThat(reader.verify().problem()).isEmpty();
        assertThat(reader.verify().first()).isEqualTo(4);
    }

    @Test
    void aForwarderThatIsBehindHoldsItsDaysBack() throws IOException {
        CursorFile.store(directory.resolve("siem.cursor"), new Head(5, "00".repeat(32)));

        Journals.write(on(4).retainDays(1), 0);

        assertThat(days()).containsExactly("0103", "0104", "0105", "0106");
    }

    @Test
    void aDamagedDayIsKeptAsEvidence() throws IOException {

        Journals.Stored fifth = Journals.stored(directory).get(4);
        Journals.flip(fifth.file(), fifth.offset() + 25, 1);

        Journals.write(on(4).retainDays(1), 0);

        assertThat(days()).contains("0103", "0104");
        assertThat(problems).anyMatch(problem -> problem.contains("evidence: record 5 is bad"));
    }

    @Test
    void aFileThatWasRenamedToLookOldStays() throws IOException {
        for (int day = 2; day <= 4; day++) {
            Files.move(directory.resolve("2026010" + day + "F.cq4"), directory.resolve("2025010" + day + "F.cq4"));
        }

        Journals.write(on(4).retainDays(30), 0);

        assertThat(days()).hasSize(5);
    }

    @Test
    void aClockThatLeapsAheadRemovesNothingThatDay() throws IOException {
        Journals.write(on(4000).retainDays(30), 1);

        assertThat(days()).hasSize(6);
    }

    @Test
    void anExpiryThatWasTheLastRecordIsStillSignedAfterAReopening() {
        Journals.write(on(4).retainDays(2), 0);
        Journals.write(on(4), 0);

        assertThat(reader.verify().problem()).isEmpty();
    }

    @Test
    void aMadeUpOldRecordInPlaceOfRecentDaysIsNotSignedAway(@TempDir Path other) throws IOException {
        Journals.write(on(4).resumeEvery(1), 0);
        byte[] ninth = Journals.stored(directory).get(8).bytes();
        ByteBuffer.wrap(ninth).putLong(14, Journals.NOON_NS - 400 * Journals.DAY_NS);
        Journals.write(Journals.at(other, -400), 1);
        Journals.Stored place = Journals.stored(other).get(0);
        Journals.overwrite(place.file(), place.offset(), ninth);
        for (Path day : Journals.queueFiles(directory).subList(0, 3)) {
            Files.delete(day);
        }
        Files.copy(place.file(), directory.resolve(place.file().getFileName()));

        Journals.write(on(4).retainDays(30), 0);

        assertThat(days()).hasSize(3);
        assertThat(reader.verify().firstBad()).hasValue(1);
    }

    @Test
    void aFileThatWasRenamedToHideFromSearchesIsFound() throws IOException {
        Files.move(directory.resolve("20260102F.cq4"), directory.resolve("20250102F.cq4"));
        JournalQuery thisYear = JournalQuery.all().from(Instant.parse("2026-01-01T00:00:00Z"));

        assertThat(reader.verify().problem().orElseThrow())
                .startsWith("record 1 is bad")
                .contains("earlier day");
        assertThat(reader.page(thisYear, Long.MAX_VALUE, 100)).hasSize(15);
    }

    @Test
    void anEncryptedJournalThatEndsInExpiriesStillNeedsItsKey() {
        Journals.write(on(4).encrypt(JournalKeys.of("k", new byte[32])), 1);
        Journals.write(on(4).encrypt(JournalKeys.of("k", new byte[32])).retainDays(1), 0);

        assertThatThrownBy(on(4)::open).hasMessageEndingWith("'k', which was not given");
    }

    @Test
    void aSearchFromAfterTheLastCheckpointOfALiveWriterFindsNoFault() {
        AtomicLong now = new AtomicLong(Journals.NOON_NS + 4 * Journals.DAY_NS);
        try (Journal journal =
                on(4).clock(now::get).checkpointEvery(Duration.ofDays(1)).open()) {
            Journals.append(journal, 1);
            Instant tomorrow = Instant.ofEpochSecond(0, now.addAndGet(Journals.DAY_NS));
            Journals.append(journal, 1);

            assertThat(reader.read(JournalQuery.all().from(tomorrow), record -> {})
                            .problem())
                    .isEmpty();
        }
    }
}

package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class SearchTest {
    private static final List<String> SYMBOLS = List.of("BTC-USD", "ETH-USD", "LUX-USD");
    private static final List<JournalRecord> ALL = new ArrayList<>();

    @TempDir
    static Path big;

    @TempDir
    Path directory;

    /** Over five days, one of them empty, with a clock that sometimes goes back. */
    @BeforeAll
    static void write() {
        Random random = new Random(1);
        for (int day = 0; day < 5; day++) {
            AtomicLong now = new AtomicLong(Journals.NOON_NS + day * Journals.DAY_NS);
            try (Journal journal = Journal.builder(big).clock(now::get).open()) {
                for (int i = 0; i < (day == 2 ? 0 : 3000); i++) {
                    now.addAndGet(i == 2900 ? -2 * Journals.DAY_NS : 1_000_000);
                    journal.append(
                            Journals.step(AuditKind.DECISION, journal.size(), "place", i % 1500 == 7 ? "deny" : "allow")
                                    .set(AuditField.SYMBOL, SYMBOLS.get(random.nextInt(3)))
                                    .set(AuditField.TRADER, random.nextBoolean() ? "Zoë" : "ann")
                                    .set(AuditField.APPROVERS, i % 100 == 0 ? "bo, cy" : ""));
                }
            }
        }
        ALL.addAll(Journals.readIntact(big));
    }

    static Stream<Arguments> queries() {
        Instant second = Instant.parse("2026-01-03T12:00:01Z");
        Instant third = Instant.parse("2026-01-04T00:00:00Z");
        JournalQuery all = JournalQuery.all();
        return Stream.of(
                pair(all, record -> true),
                pair(all.from(third), record -> !record.time().isBefore(third)),
                pair(
                        all.from(second).to(third),
                        record ->
                                !record.time().isBefore(second) && record.time().isBefore(third)),
                pair(all.status("DENY"), record -> record.get(AuditField.STATUS).equals("deny")),
                pair(
                        all.symbol("eth-usd").actor("ZOË").operation("place").kind(AuditKind.DECISION),
                        record -> record.get(AuditField.SYMBOL).equals("ETH-USD")
                                && record.get(AuditField.TRADER).equals("Zoë")),
                pair(
                        all.actor("cy"),
                        record -> !record.get(AuditField.APPROVERS).isEmpty()),
                pair(all.order("00000000000000ff"), record -> record.sequence() == 256));
    }

    private static Arguments pair(JournalQuery query, Predicate<JournalRecord> reference) {
        return Arguments.of(query, reference);
    }

    @ParameterizedTest
    @MethodSource("queries")
    void readingAndPagingFindWhatAPlainFilterDoes(JournalQuery query, Predicate<JournalRecord> reference) {
        JournalReader reader = JournalReader.of(big);
        List<JournalRecord> expected = ALL.stream().filter(reference).toList();
        List<JournalRecord> read = new ArrayList<>();
        Deque<JournalRecord> paged = new ArrayDeque<>();

        assertThat(reader.read(query, read::add).problem()).isEmpty();
        for (List<JournalRecord> page = reader.page(query, Long.MAX_VALUE, 700);
                !page.isEmpty();
                page = reader.page(query, paged.peek().sequence(), 700)) {
            assertThat(page.size()).isEqualTo(Math.min(700, expected.size() - paged.size()));
            page.forEach(paged::push);
        }

        assertThat(read).isNotEmpty().isEqualTo(expected);
        assertThat(List.copyOf(paged)).isEqualTo(expected);
    }

    @Test
    void aTailStartsAtAnyRecord() {
        JournalReader reader = JournalReader.of(big);
        for (int after : new int[] {0, 1, 255, 256, 257, 2999, 3000, 6000, 6001, 11_999}) {
            try (JournalTail tail = reader.tail(after)) {
                assertThat(tail.next()).isEqualTo(ALL.get(after));
            }
        }
        assertThat(reader.lastSequence()).isEqualTo(12_000);
        assertThatIllegalStateException().isThrownBy(() -> reader.tail(12_001)).withMessage("record 12001 is missing");
    }

    @Test
    void aTailFollowsABusyWriterOverMidnightsAndARestart() throws Exception {
        Journals.write(Journals.at(directory, 0), 0);
        AtomicLong now = new AtomicLong(Journals.NOON_NS);
        CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
            for (int run = 0; run < 2; run++) {
                Journals.write(Journal.builder(directory).clock(() -> now.addAndGet(Journals.DAY_NS / 3000)), 10_000);
            }
        });
        try (JournalTail tail = JournalReader.of(directory).tail(0)) {
            for (long expected = 1; expected <= 20_000; ) {
                boolean ended = writer.isDone();
                JournalRecord record = tail.next();
                if (record != null || ended) {
                    assertThat(record.get(AuditField.REQUEST_ID)).isEqualTo(Long.toString(expected++));
                }
            }
            writer.get();
            tail.sync();
            assertThat(tail.next()).isNull();
        }
    }

    @Test
    void anIndexThatLeadsToAForgedCopyFailsVerification() throws IOException {
        Journals.write(Journals.at(directory, 0), 600);
        Journals.Stored indexed = Journals.stored(directory).get(256);
        // The unused end of the first index has room for the copy.
        int hidden = 60_000;
        ByteBuffer entry = ByteBuffer.allocate(4 + indexed.bytes().length).order(ByteOrder.LITTLE_ENDIAN);
        Journals.overwrite(
                indexed.file(),
                hidden,
                entry.putInt(indexed.bytes().length).put(indexed.bytes()).array());
        Journals.overwrite(
                indexed.file(),
                33_048,
                ByteBuffer.allocate(8)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(hidden)
                        .array());

        assertThat(JournalReader.of(directory).verify().problem().orElseThrow())
                .startsWith("record 257 is bad")
                .contains("another copy");
    }

    @Test
    void anIndexThatLeadsPastTheLastRecordFailsVerification(@TempDir Path longer) throws IOException {
        Journals.write(Journals.at(longer, 0), 300);
        Journals.write(Journals.at(directory, 0), 50);
        byte[] forged = Journals.stored(longer).get(256).bytes();
        Path file = Journals.queueFiles(directory).get(0);
        Journals.overwrite(
                file,
                60_000,
                ByteBuffer.allocate(4 + forged.length)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(forged.length)
                        .put(forged)
                        .array());
        Journals.overwrite(
                file,
                33_048,
                ByteBuffer.allocate(8)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putLong(60_000)
                        .array());
        Journals.overwrite(file, 73, (byte) 1);

        assertThat(JournalReader.of(directory).verify().problem().orElseThrow())
                .endsWith("names records after its last");
    }

    @Test
    void aPageOrATailOfAJournalThatLostItsNewestFileSaysSo() throws IOException {
        Journals.write(Journals.at(directory, 0), 2);
        Journals.write(Journals.at(directory, 1), 2);
        Files.delete(Journals.queueFiles(directory).get(1));

        assertThatIllegalStateException()
                .isThrownBy(() -> JournalReader.of(directory).page(JournalQuery.all(), Long.MAX_VALUE, 1))
                .withMessage("record 3 is missing: journal.head counts 4");
        try (JournalTail tail = JournalReader.of(directory).tail(1)) {
            assertThat(tail.next().sequence()).isEqualTo(2);
            assertThatIllegalStateException()
                    .isThrownBy(tail::next)
                    .withMessage("record 3 is missing: journal.head counts 4");
        }
    }

    @Test
    void aTailThatHasReadToAnOldEndSeesWhatFollowsAtOnce() {
        Journals.write(Journals.at(directory, 0), 1);
        try (JournalTail tail = JournalReader.of(directory).tail(0)) {
            assertThat(tail.next().sequence()).isEqualTo(1);
            Journals.write(Journals.at(directory, 1), 1);

            assertThat(tail.next().sequence()).isEqualTo(2);
        }
    }

    @Test
    void aPageOverAnEditedRecordSaysSo() throws IOException {
        Journals.write(Journals.at(directory, 0), 10);
        Journals.Stored fifth = Journals.stored(directory).get(4);
        Journals.flip(fifth.file(), fifth.offset() + 25, 1);

        assertThatIllegalStateException()
                .isThrownBy(() -> JournalReader.of(directory).page(JournalQuery.all(), Long.MAX_VALUE, 10))
                .withMessageStartingWith("record 5 is bad");
    }

    @Test
    void aStoryJoinsWhatHasNoTraceAndStopsWhereAnIdComesRoundAgain() {
        byte[] digest = {1};
        try (Journal journal = Journal.open(directory)) {
            journal.append(untraced(AuditKind.APPROVAL, "approved").set(AuditField.APPROVAL_ID, "mine"));
            journal.append(untraced(AuditKind.APPROVAL, "approved").set(AuditField.APPROVAL_ID, "other"));
            journal.append(
                    Journals.step(AuditKind.APPROVAL, 1, "place", "granted").set(AuditField.APPROVAL_ID, "mine"));
            journal.append(untraced(AuditKind.CUSTODY, "requested")
                    .set(AuditField.DIGEST, digest)
                    .set(AuditField.CUSTODY_REQUEST_ID, "c"));
            journal.append(untraced(AuditKind.CUSTODY, "signed").set(AuditField.CUSTODY_REQUEST_ID, "c"));
            journal.append(
                    Journals.step(AuditKind.SIGNATURE, 1, "place", "signed").set(AuditField.DIGEST, digest));
            journal.append(Journals.step(AuditKind.SEND, 1, "place", "")
                    .set(AuditField.CLIENT_ORDER_ID, "a")
                    .set(AuditField.REQUEST_ID, 5));
            journal.append(untraced(AuditKind.LATE_REPLY, "accepted")
                    .set(AuditField.REQUEST_ID, 5)
                    .set(AuditField.ORDER_ID, "77"));
            journal.append(Journals.step(AuditKind.SEND, 2, "cancel", "").set(AuditField.ORDER_ID, "77"));
            journal.append(Journals.step(AuditKind.REPLY, 2, "cancel", "accepted"));
            journal.append(
                    Journals.step(AuditKind.REPLY, 3, "place", "accepted").set(AuditField.ORDER_ID, "77"));
            journal.append(Journals.step(AuditKind.SEND, 4, "cancel", "").set(AuditField.ORDER_ID, "77"));
        }
        JournalReader reader = JournalReader.of(directory);

        assertThat(sequences(reader.trace("a"))).containsExactly(List.of(1L, 3L, 4L, 5L, 6L, 7L, 8L, 9L, 10L));
        assertThat(sequences(reader.trace("0000000000000003"))).containsExactly(List.of(11L, 12L));
        assertThat(reader.trace("b")).isEmpty();
    }

    private static AuditEvent untraced(AuditKind kind, String status) {
        return new AuditEvent().begin(kind).set(AuditField.STATUS, status);
    }

    private static List<List<Long>> sequences(List<OrderStory> stories) {
        return stories.stream()
                .map(story ->
                        story.records().stream().map(JournalRecord::sequence).toList())
                .toList();
    }

    @Test
    void progressRisesToOneAndAnInterruptEndsTheReading() {
        Journals.write(Journals.at(directory, 0), 50_000);
        List<Double> heard = new ArrayList<>();

        JournalReader.of(directory).progress(heard::add).verify();

        assertThat(heard).hasSizeGreaterThan(2).isSorted().endsWith(1.0);
        assertThatThrownBy(JournalReader.of(directory)
                        .progress(done -> Thread.currentThread().interrupt())::verify)
                .isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void copiesOfABusyJournalVerify(@TempDir Path copies) throws Exception {
        CheckpointKey key = CheckpointKey.generate();
        AtomicBoolean done = new AtomicBoolean();
        Duration often = Duration.ofMillis(1);
        try (Journal journal = Journal.builder(directory)
                .checkpoints(key)
                .checkpointEvery(often)
                .syncEvery(often)
                .open()) {
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                while (!done.get()) {
                    Journals.append(journal, 10);
                    LockSupport.parkNanos(100_000);
                }
            });
            try {
                JournalReader reader = JournalReader.of(directory).trust(key.publicKey());
                for (int i = 0; i < 5; i++) {
                    long before = journal.size();
                    assertThat(reader.verify().problem()).isEmpty();
                    Verification copy = reader.copyTo(copies.resolve("copy" + i));
                    assertThat(copy.problem()).isEmpty();
                    assertThat(copy.records()).isGreaterThanOrEqualTo(before);
                }
            } finally {
                done.set(true);
                writer.get();
            }
        }
    }
}

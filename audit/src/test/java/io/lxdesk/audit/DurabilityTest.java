package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DurabilityTest {
    private static final String UNSYNCED = "lxdesk_journal_unsynced_records";
    private static final String WRITABLE = "lxdesk_journal_writable";

    @TempDir
    Path directory;

    @Test
    void aSendReturnsOnlyOnceTheKernelHasWrittenIt() throws Exception {
        assumeTrue(Files.isReadable(Path.of("/proc/self/smaps")), "needs Linux, which shows a mapping's dirty pages");
        assumeFalse(Files.getFileStore(directory).type().equals("tmpfs"), "needs a disk");
        try (Journal journal = Journals.at(directory, 0)
                .syncEvery(Duration.ofDays(1))
                .syncBeforeSend(true)
                .open()) {
            journal.append(Journals.step(AuditKind.DECISION, 1, "place", "allow"));
            assertThat(Journals.readings(journal)).containsEntry(UNSYNCED, 1.0);
            assertThat(dirtyKilobytes()).isPositive();

            journal.append(Journals.step(AuditKind.SEND, 1, "place", ""));

            assertThat(Journals.readings(journal)).containsEntry(UNSYNCED, 0.0);
            assertThat(dirtyKilobytes()).isZero();
        }
    }

    private long dirtyKilobytes() throws IOException {
        long dirty = 0;
        boolean ours = false;
        for (String line : Files.readAllLines(Path.of("/proc/self/smaps"))) {
            if (line.matches("\\p{XDigit}+-\\p{XDigit}+ .*")) {
                ours = line.contains(directory.getFileName().toString()) && line.endsWith(".cq4");
            } else if (ours && line.contains("_Dirty:")) {
                dirty += Long.parseLong(line.replaceAll("\\D", ""));
            }
        }
        return dirty;
    }

    @Test
    void theIntervalSyncsAndMovesTheHeadAcrossMidnight() {
        AtomicLong now = new AtomicLong(Journals.NOON_NS);
        try (Journal journal = Journal.builder(directory)
                .clock(now::get)
                .syncEvery(Duration.ofMillis(1))
                .open()) {
            for (int day = 1; day <= 3; day++) {
                Journals.append(journal, 1);
                now.addAndGet(Journals.DAY_NS);
                long records = day;
                await().until(() -> ByteBuffer.wrap(Files.readAllBytes(Journals.head(directory)))
                                .getLong(4)
                        == records);
            }
            assertThat(Journals.readings(journal))
                    .containsEntry(UNSYNCED, 0.0)
                    .containsEntry("lxdesk_journal_sync_lag_seconds", 0.0);
        }
    }

    @Test
    void underTheReserveOnlyWhatEndsOrdersIsTakenAndAtTheFloorNothing() {
        AtomicLong free = new AtomicLong(1L << 30);
        List<String> problems = new CopyOnWriteArrayList<>();
        try (Journal journal = Journal.builder(directory)
                .freeSpace(free::get)
                .onProblem(problems::add)
                .open()) {
            free.set(63 << 20);
            await().until(() -> !problems.isEmpty());

            assertThatIllegalStateException()
                    .isThrownBy(() -> journal.append(Journals.step(AuditKind.SEND, 1, "place", "")))
                    .withMessageContaining("MiB free, which is under its reserve of 64 MiB");
            journal.append(Journals.step(AuditKind.SEND, 2, "cancel", ""));
            journal.append(Journals.step(AuditKind.FILL, 3, "", ""));
            free.set(7 << 20);
            await().until(() -> Journals.readings(journal).get("lxdesk_journal_free_bytes") <= 7 << 20);
            assertThatIllegalStateException()
                    .isThrownBy(() -> journal.append(Journals.step(AuditKind.FILL, 3, "", "")));

            free.set(1L << 30);
            await().until(() -> Journals.readings(journal).get(WRITABLE) == 1);
            journal.append(Journals.step(AuditKind.SEND, 4, "place", ""));
        }
        assertThat(problems).hasSize(1);
        assertThat(Journals.readIntact(directory)).hasSize(3);
    }

    @Test
    void aBurstCannotOutrunTheNextReadingOfTheFreeSpace() {
        AtomicBoolean opened = new AtomicBoolean();
        LongSupplier readOnce = () -> {
            if (opened.getAndSet(true)) {
                throw new IllegalStateException("no reading");
            }
            return (64 << 20) + 10_000;
        };
        try (Journal journal = Journal.builder(directory)
                .freeSpace(readOnce)
                .onProblem(problem -> {})
                .open()) {
            assertThatIllegalStateException().isThrownBy(() -> Journals.append(journal, 1000));
            assertThat(journal.size()).isBetween(100L, 140L);
        }
    }

    @Test
    void aFullDiskIsRefusedBeforeAnythingIsMapped() throws IOException {
        assertThatThrownBy(Journal.builder(directory).freeSpace(() -> 1 << 20)::open)
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("1 MiB free");
        assertThat(Journals.queueFiles(directory)).isEmpty();
    }

    @Test
    void theDefaultReadingIsTheDisks() throws IOException {
        try (Journal journal = Journal.builder(directory)
                .reserveBytes(Files.getFileStore(directory).getTotalSpace() + 1)
                .onProblem(problem -> {})
                .open()) {
            assertThatIllegalStateException().isThrownBy(() -> Journals.append(journal, 1));
        }
    }
}

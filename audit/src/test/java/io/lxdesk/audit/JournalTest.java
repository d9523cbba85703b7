package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    @TempDir
    Path directory;

    @Test
    void aNewJournalIsIntactEmptyAndSmall() throws IOException {
        Path nested = directory.resolve("a/b");
        Journal.open(nested).close();
        assertThat(JournalReader.of(nested).verify()).isEqualTo(Journals.intact(0, "0".repeat(64)));
        assertThat(Journals.files(nested).stream()
                        .mapToLong(file -> file.toFile().length())
                        .sum())
                .isLessThan(3 << 20);
    }

    @Test
    void reopeningContinuesTheChain() {
        for (int count : new int[] {0, 2, 0, 3}) {
            Journals.write(directory, Journals.NOON_NS, count);
        }
        assertThat(Journals.readIntact(directory))
                .extracting(record -> record.sequence() + ":" + record.get(AuditField.REQUEST_ID))
                .containsExactly("1:1", "2:2", "3:3", "4:4", "5:5");
    }

    @Test
    void manyThreadsLoseNothingAndKeepTheirOwnOrder() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(8);
        try (Journal journal = Journal.open(directory)) {
            List<Callable<Void>> writers = IntStream.range(0, 8)
                    .<Callable<Void>>mapToObj(writer -> () -> {
                        for (int i = 0; i < 5000; i++) {
                            journal.append(Journals.event(i).set(AuditField.CONNECTION, writer));
                        }
                        return null;
                    })
                    .toList();
            for (Future<Void> done : threads.invokeAll(writers)) {
                done.get();
            }
        } finally {
            threads.shutdown();
        }
        int[] next = new int[8];
        for (JournalRecord record : Journals.readIntact(directory)) {
            int writer = Integer.parseInt(record.get(AuditField.CONNECTION));
            assertThat(record.get(AuditField.REQUEST_ID)).isEqualTo(Integer.toString(next[writer]++));
        }
        assertThat(next).containsOnly(5000);
    }

    @Test
    void midnightStartsANewFileAndAClockThatGoesBackDoesNotReturnToTheOld() throws IOException {
        long midnight = Journals.NOON_NS + Journals.DAY_NS / 2;
        AtomicLong now = new AtomicLong(midnight - 1);
        try (Journal journal = Journal.builder(directory).clock(now::get).open()) {
            for (long time : new long[] {midnight - 1, midnight, midnight - 1}) {
                now.set(time);
                journal.append(Journals.event(1));
            }
        }
        Journals.write(directory, Journals.NOON_NS - 5 * Journals.DAY_NS, 1);
        assertThat(Journals.stored(directory))
                .extracting(record -> record.file().getFileName().toString())
                .containsExactly("20260102F.cq4", "20260103F.cq4", "20260103F.cq4", "20260103F.cq4");
        assertThat(Journals.readIntact(directory)).hasSize(4);
    }

    @Test
    void daysWithoutRecordsAreSteppedOver() {
        int[] counts = {2, 0, 0, 1, 0, 1};
        for (int day = 0; day < counts.length; day++) {
            Journals.write(directory, Journals.NOON_NS + day * 3 * Journals.DAY_NS, counts[day]);
        }
        assertThat(Journals.readIntact(directory)).hasSize(4);
    }

    @Test
    void aSecondWriterInThisProcessIsRefusedByAnyPath() throws IOException {
        Path real = directory.resolve("real");
        try (Journal first = Journal.open(real)) {
            Path link = Files.createSymbolicLink(directory.resolve("link"), real);
            for (Path path : List.of(real, link)) {
                assertThatThrownBy(() -> Journal.open(path))
                        .isInstanceOf(UncheckedIOException.class)
                        .hasMessageEndingWith("this process is already writing to it");
            }
            first.append(Journals.event(1));
        }
        assertThat(Journals.readIntact(real)).hasSize(1);
    }

    @Test
    void aClosedJournalRefusesRecordsAndClosesAgainHarmlessly() {
        Journal journal = Journal.open(directory);
        journal.close();
        Journals.write(directory, Journals.NOON_NS, 1);
        journal.close();
        assertThatIllegalStateException()
                .isThrownBy(() -> journal.append(Journals.event(1)))
                .withMessageEndingWith("is closed");
        assertThat(Journals.head(directory)).binaryContent().startsWith(1, 'L', 'X', 'H', 0, 0, 0, 0, 0, 0, 0, 1);
    }

    @Test
    void afterAFailedWriteNothingMoreIsTakenAndEarlierRecordsStay() throws IOException {
        AtomicLong now = new AtomicLong(Journals.NOON_NS);
        Path obstacle = directory.resolve("20260103F.cq4");
        try (Journal journal = Journal.builder(directory).clock(now::get).open()) {
            journal.append(Journals.event(1));
            Files.createDirectory(obstacle);
            now.addAndGet(Journals.DAY_NS);
            assertThatIllegalStateException()
                    .isThrownBy(() -> journal.append(Journals.event(2)))
                    .withMessageContaining("has failed a write");
            Files.delete(obstacle);
            assertThatIllegalStateException()
                    .isThrownBy(() -> journal.append(Journals.event(2)))
                    .withMessageContaining("has failed a write");
        }
        Journals.write(directory, Journals.NOON_NS, 1);
        assertThat(Journals.readIntact(directory)).hasSize(2);
    }

    @Test
    void aFileInPlaceOfTheDirectoryIsNamed() throws IOException {
        Path file = Files.createFile(directory.resolve("file"));
        assertThatThrownBy(() -> Journal.open(file))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageStartingWith("journal " + file + " cannot be used");
    }

    @Test
    void anInterruptedThreadWritesThroughFileGrowthAndStaysInterrupted() {
        try (Journal journal = Journal.open(directory)) {
            Thread.currentThread().interrupt();
            for (int i = 0; i < 1500; i++) {
                journal.append(Journals.event(i).set(AuditField.DETAIL, "x".repeat(4000)));
            }
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(Journals.readIntact(directory)).hasSize(1500);
    }

    @Test
    void appendingAllocatesUnderOneByteARecord() {
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        AuditEvent event = Journals.event(1)
                .setOrder(Order.limit("BTC-USD", Side.BUY, "50000", "1"))
                .set(AuditField.CLIENT_ORDER_ID, new StringBuilder("lx-1234567890abcdef"))
                .set(AuditField.SIGNATURE, new byte[65]);
        int count = 100_000;
        long allocated = 0;
        try (Journal journal = Journal.open(directory)) {
            for (int round = 0; round < 2; round++) {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < count; i++) {
                    journal.append(event);
                }
                allocated = threads.getCurrentThreadAllocatedBytes() - before;
            }
        }
        assertThat(allocated).isLessThan(count);
    }
}

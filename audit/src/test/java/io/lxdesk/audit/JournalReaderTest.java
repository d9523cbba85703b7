package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalReaderTest {
    @TempDir
    Path directory;

    @Test
    void aPlaceWithNoJournalIsAnErrorAndStaysAsItWas() throws IOException {
        Path file = Files.createFile(directory.resolve("file"));
        for (Path path : List.of(directory, directory.resolve("absent"), file)) {
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> JournalReader.of(path).verify())
                    .withMessage(path + ": no journal is there");
        }
        assertThat(Journals.files(directory)).containsExactly(file);
    }

    @Test
    void verifyingLeavesTheDirectoryUnchanged() throws IOException {
        Journals.write(directory, Journals.NOON_NS, 5);
        List<String> before = Journals.fingerprint(directory);
        assertThat(JournalReader.of(directory).verify().records()).isEqualTo(5);
        assertThat(Journals.fingerprint(directory)).isEqualTo(before);
    }

    @Test
    void verifyingBesideABusyWriterFindsEveryConfirmedRecordAndNoFault() throws Exception {
        AtomicLong now = new AtomicLong(Journals.NOON_NS);
        try (Journal journal = Journal.builder(directory)
                .clock(() -> now.addAndGet(Journals.DAY_NS / 10_000))
                .open()) {
            Semaphore bursts = new Semaphore(0);
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                for (int i = 0; i < 20_000; i++) {
                    if (i % 2000 == 0) {
                        bursts.acquireUninterruptibly();
                    }
                    journal.append(Journals.event(i));
                }
            });
            while (!writer.isDone()) {
                long confirmed = journal.size();
                // Lets the writer loose just as the reader nears the end.
                bursts.release(confirmed == 0 ? 1 : 0);
                Verification result = JournalReader.of(directory)
                        .read(JournalQuery.all(), record -> bursts.release(record.sequence() == confirmed ? 1 : 0));
                assertThat(result.problem()).isEmpty();
                assertThat(result.records()).isGreaterThanOrEqualTo(confirmed);
            }
            writer.get();
        }
    }

    @Test
    void aCopyOfAnOpenJournalVerifiesAndCanBeContinued(@TempDir Path copy) throws IOException {
        try (Journal journal =
                Journal.builder(directory).clock(() -> Journals.NOON_NS).open()) {
            journal.append(Journals.event(1));
            for (Path file : Journals.files(directory)) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        assertThat(JournalReader.of(copy).verify())
                .isEqualTo(JournalReader.of(directory).verify());
        Journals.write(copy, Journals.NOON_NS, 1);
        assertThat(Journals.readIntact(copy)).hasSize(2);
    }

    @Test
    void aConsumersExceptionIsNotTakenForDamage() {
        Journals.write(directory, Journals.NOON_NS, 1);
        IllegalArgumentException mine = new IllegalArgumentException();
        assertThatThrownBy(() -> JournalReader.of(directory).read(JournalQuery.all(), record -> {
                    throw mine;
                }))
                .isSameAs(mine);
    }
}

package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResumeTest {
    private static final long OPEN = 1;

    @TempDir
    Path directory;

    private long traces = 100;

    private void finishOrders(Journal journal, int count) {
        for (int i = 0; i < count; i++) {
            journal.append(Journals.step(AuditKind.DECISION, ++traces, "place", "allow"));
            journal.append(Journals.step(AuditKind.SEND, traces, "place", ""));
            journal.append(Journals.step(AuditKind.REPLY, traces, "place", "rejected"));
        }
    }

    private List<String> afterRestart() {
        try (Journal journal = Journal.open(directory)) {
            return Journals.replayed(journal);
        }
    }

    @Test
    void whatARestartReadsDoesNotGrowWithTheJournalAndNeedsNoOldDay() throws IOException {
        List<Integer> sizes = new ArrayList<>();
        for (int day = 0; day < 3; day++) {
            try (Journal journal = Journals.at(directory, day).open()) {
                journal.append(Journals.step(day == 0 ? AuditKind.SEND : AuditKind.FILL, OPEN, "place", ""));
                finishOrders(journal, 20_000);
            }
            try (Journal journal = Journals.at(directory, day).open()) {
                sizes.add(Journals.replayed(journal).size());
            }
        }
        Journals.overwrite(directory.resolve("20260102F.cq4"), 0, new byte[1 << 20]);

        assertThat(sizes).containsExactly(8193, 8194, 8195);
        assertThat(afterRestart()).startsWith("SEND 1", "FILL 1", "FILL 1").endsWith("REPLY " + traces + " rejected");
    }

    @Test
    void aLiveWriterKeepsTheFileUpAndLaterRecordsFollowIt() {
        try (Journal journal = Journal.builder(directory)
                .syncEvery(Duration.ofMillis(10))
                .resumeEvery(100)
                .open()) {
            journal.append(Journals.step(AuditKind.SEND, OPEN, "place", ""));
            for (int round = 0; round < 2; round++) {
                Journals.append(journal, 500);
                await().until(() -> Journals.replayed(journal).size() < 100);
            }
            journal.append(Journals.step(AuditKind.ORDER, OPEN, "", "filled"));

            assertThat(Journals.replayed(journal)).startsWith("SEND 1").endsWith("ORDER 1 filled");
        }
    }

    @Test
    void aDamagedFileIsPassedOverAndWrittenAfresh() throws IOException {
        try (Journal journal = Journal.builder(directory).resumeEvery(10).open()) {
            finishOrders(journal, 5);
        }
        assertThat(afterRestart()).hasSize(10);
        Journals.flip(directory.resolve("journal.resume"), 70, 1);
        assertThat(afterRestart()).hasSize(15);

        Journals.write(Journal.builder(directory).resumeEvery(10), 1);

        assertThat(afterRestart()).hasSize(10);
    }

    @Test
    void anotherJournalsFileIsPassedOver(@TempDir Path other) throws IOException {
        for (Path each : List.of(other, directory)) {
            try (Journal journal = Journal.builder(each).resumeEvery(10).open()) {
                finishOrders(journal, 5);
            }
        }
        Files.copy(
                other.resolve("journal.resume"),
                directory.resolve("journal.resume"),
                StandardCopyOption.REPLACE_EXISTING);

        assertThat(afterRestart()).hasSize(15).startsWith("DECISION 106 allow");
    }

    @Test
    void recordsAtTheirLongestAreKeptWhole() {
        String text = "€".repeat(4096);
        AuditEvent event = Journals.step(AuditKind.FILL, OPEN, "", "");
        Stream.of(AuditField.values())
                .filter(field -> field.type() == AuditField.Type.TEXT)
                .forEach(field -> event.set(field, text));
        JournalBuilder builder = Journal.builder(directory).encrypt(JournalKeys.of("k".repeat(32), new byte[32]));
        try (Journal journal = builder.resumeEvery(10).open()) {
            journal.append(Journals.step(AuditKind.SEND, OPEN, "place", ""));
            for (int i = 0; i < 3; i++) {
                journal.append(event);
                Journals.append(journal, 1);
            }
        }
        try (Journal journal = builder.open()) {
            assertThat(Journals.replayed(journal)).hasSize(4).endsWith("FILL 1 " + text);
        }
    }
}

package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OtherProcessTest {
    private final List<Process> children = new ArrayList<>();

    @TempDir
    Path directory;

    @AfterEach
    void endChildren() throws InterruptedException {
        for (Process child : children) {
            child.destroyForcibly().waitFor();
        }
    }

    @Test
    void aKilledWriterLosesNoConfirmedRecordAndLeavesNoLock() throws Exception {
        Random random = new Random(15);
        for (int round = 0; round < 3; round++) {
            Process child = start(quietFlags(), "stream");
            BufferedReader out = child.inputReader();
            long confirmed = 0;
            for (int lines = 2 + random.nextInt(20); lines > 0; lines--) {
                confirmed = Long.parseLong(out.readLine());
            }
            assertThatThrownBy(() -> Journal.open(directory)).hasMessageEndingWith("another process is writing to it");
            assertThat(child.destroyForcibly().waitFor()).isEqualTo(128 + 9);

            Verification left = JournalReader.of(directory).verify();
            assertThat(left.problem()).isEmpty();
            assertThat(left.records()).isGreaterThanOrEqualTo(confirmed);
            Journals.write(directory, Journals.NOON_NS, 1);
            assertThat(Journals.readIntact(directory))
                    .hasSize((int) left.records() + (left.tornTail().isPresent() ? 2 : 1))
                    .filteredOn(record -> record.kind() != AuditKind.JOURNAL)
                    .allMatch(record -> record.get(AuditField.REQUEST_ID).equals(Long.toString(record.sequence())));
        }
    }

    @Test
    void aRefusedWriterAndAReaderHereDoNotLetAnotherProcessIn() throws Exception {
        try (Journal journal = Journal.open(directory)) {
            assertThatThrownBy(() -> Journal.open(directory)).isInstanceOf(UncheckedIOException.class);
            assertThat(JournalReader.of(directory).verify().records()).isEqualTo(journal.size());
            assertThat(run(quietFlags(), "once")).endsWith("another process is writing to it");
        }
    }

    @Test
    void withoutFlagsOpeningGivesOneMessageThatListsThem() throws Exception {
        assertThat(run(List.of(), "once"))
                .isEqualTo("the audit journal needs these JVM flags: " + String.join(" ", flags()));
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void readingNeedsNoFlags() throws Exception {
        Journals.write(directory, Journals.NOON_NS, 3);
        assertThat(run(List.of(), "verify")).isEqualTo("3");
    }

    @Test
    void withFlagsAJvmPrintsNothingSwitchesAnalyticsOffAndEnds() throws Exception {
        assertThat(run(quietFlags(), "once")).isEqualTo("1 analytics.disable=true");
    }

    @Test
    void noChronicleClassLoadsUntilTheSetupHasPassed() throws Exception {
        assertThat(run(List.of("-verbose:class"), "once"))
                .contains("internal.ChronicleSetup")
                .doesNotContain(" net.openhft.");
    }

    @Test
    void analyticsIsNotOnTheClassPath() {
        assertThat(System.getProperty("java.class.path"))
                .contains("chronicle-core")
                .doesNotContain("chronicle-analytics");
        assertThatThrownBy(() -> Class.forName("net.openhft.chronicle.analytics.Analytics"))
                .isInstanceOf(ClassNotFoundException.class);
    }

    private static List<String> flags() throws IOException {
        try (InputStream in = Journal.class.getResourceAsStream("jvm.options")) {
            return new String(in.readAllBytes(), UTF_8).lines().toList();
        }
    }

    private static List<String> quietFlags() throws IOException {
        List<String> flags = new ArrayList<>(flags());
        if (Runtime.version().feature() >= 24) {
            flags.add("--sun-misc-unsafe-memory-access=allow");
        }
        return flags;
    }

    private String run(List<String> flags, String mode) throws Exception {
        Process child = start(flags, mode);
        String output = new String(child.getInputStream().readAllBytes(), UTF_8).strip();
        assertThat(child.waitFor()).as(output).isZero();
        return output;
    }

    private Process start(List<String> flags, String mode) throws IOException {
        List<String> command =
                new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/java", "-XX:TieredStopAtLevel=1"));
        command.addAll(flags);
        command.addAll(List.of(
                "-cp", System.getProperty("java.class.path"), Child.class.getName(), mode, directory.toString()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        Process child = builder.start();
        children.add(child);
        return child;
    }
}

package io.lxdesk.audit.forward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.JournalTail;
import io.lxdesk.audit.internal.CursorFile;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An open journal, and forwarders of it that are closed after the test. */
abstract class Forwarding {
    static final ObjectMapper JSON = new ObjectMapper();
    /** 2026-01-02T12:00:00.123456789Z. */
    static final long NOON_NS = 1_767_355_200_123_456_789L;
    /** What a framing, a parser or a database might trip on. */
    static final String AWKWARD = "a\0b \\u0000 \\\0 \"q\" ]\r\n12 <110>1 \u007f é € \uD83D\uDE00 '); --";

    @TempDir
    Path dir;

    Path directory;
    Journal journal;
    final List<String> problems = new CopyOnWriteArrayList<>();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @BeforeEach
    void openJournal() {
        directory = dir.resolve("audit");
        journal = own(Journal.builder(directory).clock(() -> NOON_NS).open());
    }

    @AfterEach
    void closeAll() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    <T extends AutoCloseable> T own(T resource) {
        opened.push(resource);
        return resource;
    }

    static AuditEvent event(String detail) {
        return new AuditEvent().begin(AuditKind.LATE_REPLY).set(AuditField.DETAIL, detail);
    }

    void append(int count) {
        for (int i = 0; i < count; i++) {
            journal.append(event("record " + (journal.size() + 1)));
        }
    }

    /** Another journal, closed. */
    Path otherJournal(int count) {
        try (Journal other =
                Journal.builder(dir.resolve("other")).clock(() -> NOON_NS).open()) {
            for (int i = 0; i < count; i++) {
                other.append(event("other"));
            }
        }
        return dir.resolve("other");
    }

    Forwarder.Builder builder(Path from, String name) {
        return Forwarder.builder(JournalReader.of(from), name).onProblem(problems::add);
    }

    Forwarder.Builder builder() {
        return builder(directory, "ny-1");
    }

    Forwarder start(ForwardTarget target) {
        return own(builder().target(target).start());
    }

    static Forwarder.Status drain(Forwarder forwarder) throws InterruptedException {
        return forwarder.drain().get(0);
    }

    void drainsWhole(Forwarder forwarder) throws InterruptedException {
        assertThat(forwarder.drain()).isNotEmpty().allSatisfy(status -> {
            assertThat(status).isEqualTo(new Forwarder.Status(status.target(), Forwarder.State.UP, journal.size(), ""));
            assertThat(cursor(status.target())).isEqualTo(journal.size());
        });
    }

    long cursor(String target) throws IOException {
        return CursorFile.load(directory.resolve(target + ".cursor")).records();
    }

    List<String> exported() {
        List<String> lines = new ArrayList<>();
        try (JournalTail tail = JournalReader.of(directory).tail(0)) {
            for (JournalRecord record = tail.next(); record != null; record = tail.next()) {
                lines.add(record.toJson());
            }
        }
        return lines;
    }

    static List<JsonNode> parsed(List<String> lines) throws IOException {
        List<JsonNode> all = new ArrayList<>();
        for (String line : lines) {
            all.add(JSON.readTree(line));
        }
        return all;
    }

    /** The records in these syslog messages, put together as the manual says. */
    static List<JsonNode> records(List<String> messages) throws IOException {
        List<JsonNode> records = new ArrayList<>();
        StringBuilder text = new StringBuilder();
        for (String message : messages) {
            JsonNode body = JSON.readTree(message.substring(message.indexOf('{')));
            if (!body.has("part")) {
                records.add(body);
                continue;
            }
            text.setLength(body.get("part").asInt() == 1 ? 0 : text.length());
            text.append(body.get("text").asText());
            if (body.get("part").equals(body.get("parts"))) {
                JsonNode whole = JSON.readTree(text.toString());
                assertThat(body.get("sequence")).isEqualTo(whole.get("sequence"));
                assertThat(body.get("hash")).isEqualTo(whole.get("hash"));
                records.add(whole);
            }
        }
        return records;
    }

    static void eventually(ThrowingRunnable check) {
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .untilAsserted(check);
    }
}

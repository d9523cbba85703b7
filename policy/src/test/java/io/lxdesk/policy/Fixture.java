package io.lxdesk.policy;

import io.lxdesk.metrics.LxCollector;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.Metered;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A clock, a directory and a journal for gates, which are closed after each test. */
abstract class Fixture {
    @TempDir
    Path dir;

    volatile Instant now = Gates.NOON;
    volatile boolean journalBroken;
    final List<Map<AuditField, String>> journal = new CopyOnWriteArrayList<>();
    final List<String> problems = new CopyOnWriteArrayList<>();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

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

    PolicyGate.Builder builder(String yaml) {
        return Gates.builder(yaml).clock(() -> now).onProblem(problems::add).audit(this::record);
    }

    PolicyGate gate(String yaml) {
        return own(builder(yaml).build());
    }

    /** Again, it stands for another run or another process. */
    PolicyGate stored(String yaml) {
        return own(builder(yaml).state(dir).build());
    }

    /** A scrape, with whole numbers written as such. */
    static String scrape(Metered part) {
        return new LxCollector().add(part).text().replace(".0\n", "\n");
    }

    void pass(long millis) {
        now = now.plusMillis(millis);
    }

    private void record(AuditEvent event) {
        if (journalBroken) {
            throw new IllegalStateException("the disk is full");
        }
        Map<AuditField, String> fields = new EnumMap<>(AuditField.class);
        for (AuditField field = event.next(null); field != null; field = event.next(field)) {
            fields.put(
                    field,
                    switch (field.type()) {
                        case TEXT -> event.text(field).toString();
                        case BYTES -> HexFormat.of().formatHex(event.bytes(field));
                        default -> Long.toString(event.number(field));
                    });
        }
        journal.add(fields);
    }

    /** These fields of the records of an operation, joined by spaces. */
    List<String> recorded(String operation, AuditField... fields) {
        return journal.stream()
                .filter(record -> record.get(AuditField.OPERATION).equals(operation))
                .map(record -> Stream.of(fields)
                        .map(field -> record.getOrDefault(field, ""))
                        .collect(Collectors.joining(" "))
                        .strip())
                .toList();
    }
}

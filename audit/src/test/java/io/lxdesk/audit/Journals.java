package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import java.util.zip.CRC32C;

/** Makes journals, and reads and edits their files with none of the product's code. */
final class Journals {
    static final long DAY_NS = TimeUnit.DAYS.toNanos(1);

    /** 2026-01-02T12:00:00Z. */
    static final long NOON_NS = 1_767_355_200_000_000_000L;

    /** A record's bytes and their place in a file. */
    record Stored(Path file, int offset, byte[] bytes) {}

    private Journals() {}

    static AuditEvent event(long id) {
        return new AuditEvent()
                .begin(AuditKind.SEND)
                .set(AuditField.REQUEST_ID, id)
                .set(AuditField.SYMBOL, "BTC-USD");
    }

    /** Opens the journal, adds records stamped with this time, and closes it. */
    static void write(Path directory, long epochNanos, int count) {
        try (Journal journal =
                Journal.builder(directory).clock(() -> epochNanos).open()) {
            append(journal, count);
        }
    }

    static void append(Journal journal, int count) {
        for (int i = 0; i < count; i++) {
            journal.append(event(journal.size() + 1));
        }
    }

    /** As {@link #write}, but leaves the head of the opening, as a killed writer does. */
    static void writeWithoutClosing(Path directory, long epochNanos, int count) throws IOException {
        byte[] head;
        try (Journal journal =
                Journal.builder(directory).clock(() -> epochNanos).open()) {
            head = Files.readAllBytes(head(directory));
            append(journal, count);
        }
        Files.write(head(directory), head);
    }

    static JournalBuilder at(Path directory, int day) {
        return Journal.builder(directory).clock(() -> NOON_NS + day * DAY_NS);
    }

    static void write(JournalBuilder builder, int count) {
        try (Journal journal = builder.open()) {
            append(journal, count);
        }
    }

    /** Recomputes every hash and the head, as someone who can write the whole directory would. */
    static void forge(Path directory, boolean closed) throws Exception {
        byte[] hash = new byte[32];
        long last = 0;
        for (Stored record : stored(directory)) {
            int hashAt = record.bytes().length - 32;
            MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
            sha256.update(hash);
            hash = sha256.digest(Arrays.copyOf(record.bytes(), hashAt));
            overwrite(record.file(), record.offset() + hashAt, hash);
            last = ByteBuffer.wrap(record.bytes()).getLong(6);
        }
        forgeHead(directory, last, hash, closed);
    }

    static void forgeHead(Path directory, long records, byte[] hash, boolean closed) throws IOException {
        ByteBuffer head = ByteBuffer.allocate(49)
                .put("\1LXH".getBytes(UTF_8))
                .putLong(records)
                .put(hash)
                .put((byte) (closed ? 1 : 0));
        CRC32C crc = new CRC32C();
        crc.update(head.array(), 0, 45);
        Files.write(head(directory), head.putInt((int) crc.getValue()).array());
    }

    static void copy(Path from, Path to) throws IOException {
        for (Path file : files(from)) {
            Files.copy(file, to.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** What a restart would read, as each record's kind, trace and status. */
    static List<String> replayed(Journal journal) {
        List<String> records = new ArrayList<>();
        journal.replay((event, timeMs) -> records.add(
                (event.kind() + " " + event.number(AuditField.TRACE) + " " + event.text(AuditField.STATUS)).strip()));
        return records;
    }

    static AuditEvent step(AuditKind kind, long trace, String operation, String status) {
        return new AuditEvent()
                .begin(kind)
                .set(AuditField.TRACE, trace)
                .set(AuditField.OPERATION, operation)
                .set(AuditField.STATUS, status);
    }

    static Map<String, Double> readings(Metered part) {
        Map<String, Double> found = new HashMap<>();
        part.report((MeterSink) Proxy.newProxyInstance(
                MeterSink.class.getClassLoader(),
                new Class<?>[] {MeterSink.class},
                (proxy, method, args) -> found.put((String) args[0], ((Number) args[2]).doubleValue())));
        return found;
    }

    static List<JournalRecord> readIntact(Path directory) {
        List<JournalRecord> records = new ArrayList<>();
        assertThat(JournalReader.of(directory)
                        .read(JournalQuery.all(), records::add)
                        .problem())
                .isEmpty();
        return records;
    }

    static Verification intact(long records, String hash) {
        return new Verification(1, records, hash, 0, 0, Optional.empty(), OptionalLong.empty(), Optional.empty());
    }

    static Path head(Path directory) {
        return directory.resolve("journal.head");
    }

    static List<Path> files(Path directory) throws IOException {
        try (Stream<Path> all = Files.list(directory)) {
            return all.sorted().toList();
        }
    }

    static List<Path> queueFiles(Path directory) throws IOException {
        return files(directory).stream()
                .filter(file -> file.toString().endsWith(".cq4"))
                .toList();
    }

    static List<Stored> stored(Path directory) throws IOException {
        List<Stored> records = new ArrayList<>();
        for (Path file : queueFiles(directory)) {
            ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(file)).order(ByteOrder.LITTLE_ENDIAN);
            for (int header = in.getInt(); header > 0; header = in.getInt()) {
                int offset = in.position();
                byte[] bytes = new byte[header % (1 << 30)];
                in.get(bytes).position((in.position() + 3) / 4 * 4);
                if (header < 1 << 30) {
                    records.add(new Stored(file, offset, bytes));
                }
            }
        }
        return records;
    }

    static void overwrite(Path file, long at, byte... bytes) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(at);
            out.write(bytes);
        }
    }

    static void flip(Path file, long at, int mask) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(at);
            int old = out.read();
            out.seek(at);
            out.write(old ^ mask);
        }
    }

    static void erase(Stored record) throws IOException {
        overwrite(record.file(), record.offset() - 4, new byte[record.bytes().length + 4]);
    }

    static void truncate(Path file, long size) throws IOException {
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.setLength(size);
        }
    }

    /** Each file's name, time and content. */
    static List<String> fingerprint(Path directory) throws IOException {
        List<String> prints = new ArrayList<>();
        for (Path file : files(directory)) {
            prints.add(file.getFileName() + " " + Files.getLastModifiedTime(file) + " "
                    + Arrays.hashCode(Files.readAllBytes(file)));
        }
        return prints;
    }
}

package io.lxdesk.audit.internal;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Sets aside whatever a crash has left after the last sound record, so that Chronicle can go on from there. Nothing is
 * destroyed, and a crash in the middle leaves work that the next opening finishes.
 */
final class Repair {
    private final StoredRecords records;
    private final Head sound;
    private final boolean wasClosed;
    private final List<String> setAside = new ArrayList<>();
    private long firstOpenDay;

    Repair(StoredRecords records, Head sound, boolean wasClosed) {
        this.records = records;
        this.sound = sound;
        this.wasClosed = wasClosed;
    }

    void run(boolean torn) throws IOException {
        List<Path> files = records.files();
        int last = sound.records() > 0 && records.seek(sound.records()) ? records.fileIndex() : -1;
        for (int i = files.size() - 1; i > last; i--) {
            remove(files.get(i), torn);
        }
        if (last < 0) {
            return;
        }
        records.rewind().seek(sound.records());
        QueueFile file = records.file();
        long end = file.position();
        boolean whole;
        try {
            whole = !file.next(records.record);
        } catch (Damage e) {
            whole = false;
        }
        firstOpenDay = QueueFiles.epochDayOf(file.path) + (whole && file.isSealed() ? 1 : 0);
        if (!whole) {
            keep(file, end);
            rebuild(file.path, last);
        } else if (!file.isSealed()) {
            long used = keep(file, file.position());
            try (RandomAccessFile out = new RandomAccessFile(file.path.toFile(), "rw")) {
                out.seek(file.position());
                for (byte[] zeros = new byte[1 << 16]; used > 0; used -= zeros.length) {
                    out.write(zeros, 0, (int) Math.min(used, zeros.length));
                }
            }
        }
    }

    /** A file after the last sound record. Chronicle would wait ten seconds for a header that was never finished. */
    private void remove(Path path, boolean torn) throws IOException {
        boolean empty;
        try (QueueFile file = new QueueFile(path, new byte[RecordFormat.MAX_RECORD_SIZE])) {
            boolean started = file.start();
            if (started && wasClosed) {
                return;
            }
            // Four bytes are Chronicle's mark for the end of a day.
            empty = file.usedAfter(QueueFile.FIRST_RECORD_AT) <= Integer.BYTES && (started || !torn);
        } catch (Damage e) {
            empty = false;
        }
        if (empty) {
            Files.delete(path);
        } else {
            Files.move(path, evidenceFor(path));
        }
    }

    /** Copies what follows this place to a file of its own, and returns its length. */
    private long keep(QueueFile file, long from) throws IOException {
        long used = file.usedAfter(from);
        if (used > 0 && wasClosed) {
            throw file.damage("has " + used + " bytes after the record at which it was closed", false);
        }
        if (used > 0) {
            Path evidence = evidenceFor(file.path);
            try (InputStream in = Files.newInputStream(file.path);
                    FileOutputStream out = new FileOutputStream(evidence.toFile())) {
                in.skipNBytes(from);
                for (long left = used; left > 0; left -= 1 << 16) {
                    out.write(in.readNBytes((int) Math.min(left, 1 << 16)));
                }
                out.getFD().sync();
            }
        }
        return used;
    }

    private Path evidenceFor(Path file) {
        String name = QueueFiles.nameOf(file) + ".torn-" + sound.records();
        Path evidence = file.resolveSibling(name);
        for (int n = 2; Files.exists(evidence); n++) {
            evidence = file.resolveSibling(name + "-" + n);
        }
        setAside.add(QueueFiles.nameOf(evidence));
        return evidence;
    }

    /** Chronicle's header and index name records that are gone, so it writes the sound ones afresh. */
    private void rebuild(Path path, int index) throws IOException {
        Path scratch = Files.createDirectories(path.resolveSibling("rebuilding"));
        empty(scratch);
        long dayNs = TimeUnit.DAYS.toNanos(QueueFiles.epochDayOf(path));
        StoredRecord record = records.record;
        records.seek(records.firstOf(index));
        try (QueueWriter fresh = new QueueWriter(scratch, 0, dayNs)) {
            fresh.write(record.array, record.offset, record.length, dayNs);
            while (record.sequence() < sound.records()) {
                if (!records.next()) {
                    throw new Damage("record " + (record.sequence() + 1) + " is missing");
                }
                fresh.write(record.array, record.offset, record.length, dayNs);
            }
        }
        records.close();
        Path rebuilt = scratch.resolve(QueueFiles.nameOf(path));
        SmallFiles.force(rebuilt);
        SmallFiles.replace(path, rebuilt);
        empty(scratch);
        Files.delete(scratch);
        if (setAside.isEmpty()) {
            setAside.add("nothing, since none of it had reached the disk");
        }
    }

    private static void empty(Path directory) throws IOException {
        for (Path file : QueueFiles.endingIn(directory, "")) {
            Files.delete(file);
        }
    }

    long firstOpenDay() {
        return firstOpenDay;
    }

    /** The names of what was kept, or null if nothing was torn. */
    @Nullable
    String setAside() {
        return setAside.isEmpty() ? null : String.join(", ", setAside);
    }
}

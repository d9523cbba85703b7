package io.lxdesk.audit.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A journal's records, file after file, from any place. It checks their framing and not their chain, and throws {@link
 * Damage}. One thread uses it at a time.
 */
final class StoredRecords implements AutoCloseable {
    /** The one just read. */
    final StoredRecord record = new StoredRecord();

    private final Path directory;
    private final byte[] buffer = new byte[RecordFormat.MAX_RECORD_SIZE];
    private List<Path> files = List.of();

    /** The sequence that each file starts with, where that has been read. */
    private final Map<Path, Long> firsts = new HashMap<>();

    private int index = -1;
    private @Nullable QueueFile current;
    private boolean started;
    private long firstInFile;
    private long lastInFile;
    private boolean checksIndexes;
    private boolean followsUnsealed;

    StoredRecords(Path directory) {
        this.directory = directory;
    }

    /** Lists the files, and goes to just before the oldest record. */
    StoredRecords rewind() throws IOException {
        close();
        files = QueueFiles.in(directory);
        firsts.keySet().retainAll(new HashSet<>(files));
        index = -1;
        return this;
    }

    List<Path> files() {
        return files;
    }

    /** False at the end. */
    boolean next() throws IOException {
        while (current == null || !started || !current.next(record)) {
            if (checksIndexes && current != null && firstInFile > 0) {
                current.requireNothingIndexedAfter(lastInFile, firstInFile);
            }
            if (index + 1 >= files.size()) {
                return false;
            }
            if (current != null && !started) {
                throw current.damage("is empty", true);
            }
            boolean unsealed = current != null && !current.isSealed();
            open(index + 1);
            followsUnsealed = unsealed;
        }
        if (firstInFile == 0) {
            firstInFile = record.sequence();
        }
        lastInFile = record.sequence();
        return true;
    }

    /** Reads the record with this sequence, or else the last before it. False if there is none so early. */
    boolean seek(long sequence) throws IOException {
        int file = files.size() - 1;
        while (file >= 0 && (firstOf(file) == 0 || firstOf(file) > sequence)) {
            file--;
        }
        if (file < 0) {
            close();
            index = -1;
            return false;
        }
        long first = firstOf(file);
        QueueFile found = open(file);
        firstInFile = first;
        found.skipTowards(sequence, first);
        long last = 0;
        try {
            while (last < sequence && found.next(record)) {
                last = record.sequence();
                lastInFile = last;
            }
        } catch (Damage e) {
            // Whoever reads on from the last whole record comes to it again.
        }
        // Looking past the end has used the buffer.
        return last >= sequence || (sequence > first && seek(Math.max(last, first)));
    }

    /** The sequence of a file's first record, or zero if it has none. It loses the place. */
    long firstOf(int file) throws IOException {
        Long known = firsts.get(files.get(file));
        if (known != null) {
            return known;
        }
        QueueFile opened = open(file);
        try {
            if (!started || !opened.next(record)) {
                return 0;
            }
        } catch (Damage e) {
            // Whoever needs its records will come to it, and hear of this.
            return 0;
        }
        firsts.put(opened.path, record.sequence());
        return record.sequence();
    }

    /** The link with this sequence as it is stored, or null if no such record is kept. */
    @Nullable
    Head headAt(long sequence) throws IOException {
        return seek(sequence) && record.sequence() == sequence ? record.head() : null;
    }

    /** From now on, the end of a file is {@link Damage} if its index would lead a search to later records. */
    void checkIndexes() {
        checksIndexes = true;
    }

    /** Throws if a search could miss the record just read, or find other bytes in its place. */
    void requireInPlace() throws IOException {
        file().requireIndexed(record.sequence(), firstInFile);
        if (TimeUnit.NANOSECONDS.toDays(record.epochNanos()) > file().epochDay) {
            throw file().damage("is named for an earlier day than this record's", false);
        }
    }

    /** Whether the record just read is the first after a file whose end may not have reached the disk. */
    boolean followsUnsealedFile() {
        return followsUnsealed && firstInFile == record.sequence();
    }

    boolean hasFile() {
        return current != null && started;
    }

    QueueFile file() {
        return requireNonNull(current);
    }

    int fileIndex() {
        return index;
    }

    private QueueFile open(int file) throws IOException {
        close();
        index = file;
        firstInFile = 0;
        started = false;
        followsUnsealed = false;
        QueueFile opened = new QueueFile(files.get(file), buffer);
        current = opened;
        started = opened.start();
        return opened;
    }

    @Override
    public void close() throws IOException {
        if (current != null) {
            current.close();
            current = null;
        }
    }
}

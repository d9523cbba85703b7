package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Reads the records of one Chronicle file with plain reads. Chronicle's own tailer maps the file, waits for unfinished
 * headers and loads classes that the file names, none of which suits a file that may be damaged.
 *
 * <p>Its methods throw {@link Damage}. One thread uses it at a time, while a writer may be appending.
 */
final class QueueFile implements AutoCloseable {
    static final int METADATA = 1 << 30;

    /** Chronicle's header and first indexes take this much. */
    static final int FIRST_RECORD_AT = 65_808;

    private static final int UNFINISHED = 1 << 31;
    private static final int SEALED = UNFINISHED | METADATA;
    private static final int READ_AHEAD = 1 << 16;
    private static final int SECTOR = 512;

    /** What every file of this layout starts with. Chronicle's mark follows it. */
    private static final byte[] PREAMBLE = HexFormat.of()
            .parseHex("c1000040b906686561646572b60853435153746f726582aa000000cd7772697465506f73"
                    + "6974696f6e8e01000000008d02000000000000000200000000000000");

    final Path path;
    final long epochDay;
    private final RandomAccessFile file;
    private final QueueIndex index;
    private final ByteBuffer window;
    private long windowAt;

    /** Where Chronicle last noted a finished record; zero if it has noted none. A record or so may follow. */
    private long mark;

    private boolean markSeen;
    private long size;
    private long lastSlot;
    private long position;
    private long recordAt;
    private int recordLength;
    private boolean sealed;

    /** The buffer must hold the largest record. It is this file's until it is closed. */
    QueueFile(Path path, byte[] buffer) throws IOException {
        this.path = path;
        this.epochDay = QueueFiles.epochDayOf(path);
        file = new RandomAccessFile(path.toFile(), "r");
        index = new QueueIndex(file);
        window = ByteBuffer.wrap(buffer).order(ByteOrder.LITTLE_ENDIAN).limit(0);
    }

    /** Call it first. False if the file has no header, as when its writer is still creating it or died doing so. */
    boolean start() throws IOException {
        if (file.length() == 0 || (load(0, Integer.BYTES).getInt() & ~UNFINISHED) == 0) {
            return false;
        }
        int at = load(0, PREAMBLE.length + Long.BYTES).position();
        if (!Arrays.equals(window.array(), at, at + PREAMBLE.length, PREAMBLE, 0, PREAMBLE.length)) {
            throw damage("has a damaged header", false);
        }
        mark = window.getLong(at + PREAMBLE.length);
        markSeen = mark == 0;
        lastSlot = index.lastSlot();
        size = file.length();
        return true;
    }

    /** False at the end. The record is good until the next call. */
    boolean next(StoredRecord record) throws IOException {
        recordLength = 0;
        // Bounded by the size at the start, so that a fast writer cannot keep a reader here for ever.
        while (position + Integer.BYTES <= size) {
            long at = position;
            int header = load(at, Integer.BYTES).getInt();
            if (header == 0 || (header & UNFINISHED) != 0) {
                sealed = header == SEALED;
                break;
            }
            int length = header & ~METADATA;
            if (length > RecordFormat.MAX_RECORD_SIZE) {
                throw damage("has an entry of impossible length at byte " + at, false);
            }
            int offset = load(at + Integer.BYTES, length).position();
            position = at + Integer.BYTES + ((length + 3) & ~3);
            if ((header & METADATA) == 0) {
                markSeen |= at == mark;
                recordAt = at;
                recordLength = length;
                record.wrap(window.array(), offset, length);
                return true;
            }
        }
        if (!markSeen) {
            throw damage(
                    "ends at byte " + position + ", and its header names a record at byte " + mark,
                    !sealed && mark >= position && !sectorHasRecordAfter(position));
        }
        return false;
    }

    /** Skips to a record at or shortly before this one, if the index has one. */
    void skipTowards(long sequence, long firstSequence) throws IOException {
        long slot = Math.min((sequence - firstSequence) / QueueIndex.SPACING, lastSlot);
        for (int tries = 0; slot > 0 && tries < 16; slot--, tries++) {
            long place = placeOf(slot, firstSequence);
            if (place > position) {
                position = place;
                return;
            }
        }
    }

    /** Throws if the index would lead a reader to other bytes than the record just read. */
    void requireIndexed(long sequence, long firstSequence) throws IOException {
        long ordinal = sequence - firstSequence;
        long place = ordinal % QueueIndex.SPACING == 0 ? placeOf(ordinal / QueueIndex.SPACING, firstSequence) : 0;
        if (place != 0 && place != recordAt) {
            throw damage("has an index that names another copy of it, at byte " + place, false);
        }
    }

    /** Call it at the end. Throws if the index would lead a reader to records that the file does not have in turn. */
    void requireNothingIndexedAfter(long lastSequence, long firstSequence) throws IOException {
        long used = (lastSequence - firstSequence) / QueueIndex.SPACING;
        for (long slot = used + 1; slot <= lastSlot; slot++) {
            // A crash can leave Chronicle's count somewhat out.
            if (slot - used > QueueIndex.SLOTS || placeOf(slot, firstSequence) != 0) {
                throw damage("has an index that names records after its last", false);
            }
        }
    }

    private long placeOf(long slot, long firstSequence) throws IOException {
        long place = index.placeOf(slot, firstSequence + slot * QueueIndex.SPACING);
        return place <= mark ? place : 0;
    }

    /** Whether the record just read has zeros where the end of a sector never reached the disk. */
    boolean recordHasHole() throws IOException {
        long start = recordAt + Integer.BYTES;
        long end = start + recordLength;
        for (long from = start; from < end; from = sectorEnd(from)) {
            long to = Math.min(end, sectorEnd(from));
            // Fields hold shorter runs of zeros than a hash is long.
            int count = (int) Math.min(to - from, RecordFormat.HASH_SIZE);
            int at = load(to - count, count).position();
            if (Arrays.equals(window.array(), at, at + count, new byte[count], 0, count)) {
                return !sectorHasRecordAfter(to - 1);
            }
        }
        return false;
    }

    /** A sector is written whole, so a crash cannot lose one record in it and keep a later one. */
    private boolean sectorHasRecordAfter(long at) throws IOException {
        for (long place = (at & ~3) + Integer.BYTES; place < sectorEnd(at); place += Integer.BYTES) {
            if (index.sequenceAt(place) > 0) {
                return true;
            }
        }
        return false;
    }

    private static long sectorEnd(long at) {
        return (at / SECTOR + 1) * SECTOR;
    }

    /** How many bytes there are from this place to the last that is not zero. */
    long usedAfter(long at) throws IOException {
        long used = 0;
        byte[] bytes = window.limit(0).array();
        file.seek(at);
        for (long done = 0; at + done < size; ) {
            int count = file.read(bytes, 0, (int) Math.min(bytes.length, size - at - done));
            if (count < 0) {
                break;
            }
            int last = count;
            while (last > 0 && bytes[last - 1] == 0) {
                last--;
            }
            used = last > 0 ? done + last : used;
            done += count;
        }
        return used;
    }

    /** Whether a finished entry starts there now. */
    boolean hasEntryAt(long at) throws IOException {
        window.limit(0);
        int header = load(at, Integer.BYTES).getInt();
        return header > 0 || header == SEALED;
    }

    /** After the end: whether the writer had moved on to a later day. */
    boolean isSealed() {
        return sealed;
    }

    /** Where the next entry is, or would go. */
    long position() {
        return position;
    }

    private ByteBuffer load(long at, int length) throws IOException {
        if (at < windowAt || at + length > windowAt + window.limit()) {
            // Never ahead past the mark: there, a body is whole only if it is read after its header was seen.
            long wanted = Math.max(length, Math.min(READ_AHEAD, mark - at));
            int filled = 0;
            window.limit(0);
            file.seek(at);
            while (filled < length) {
                int count = file.read(window.array(), filled, (int) wanted - filled);
                if (count < 0) {
                    throw damage("is cut short", true);
                }
                filled += count;
            }
            windowAt = at;
            window.limit(filled);
        }
        return window.position((int) (at - windowAt));
    }

    Damage damage(String what, boolean torn) {
        return new Damage(QueueFiles.nameOf(path) + " " + what, torn);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

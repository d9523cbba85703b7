package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records of one Chronicle file with plain reads. Chronicle's own tailer maps the file, waits for unfinished
 * headers and loads classes that the file names, none of which suits a file that may be damaged.
 *
 * <p>Damage is an {@link IllegalArgumentException}. One thread uses it at a time, while a writer may be appending.
 */
final class QueueFile implements AutoCloseable {
    private static final int UNFINISHED = 1 << 31;
    private static final int METADATA = 1 << 30;
    private static final int SEALED = UNFINISHED | METADATA;
    private static final int READ_AHEAD = 1 << 16;

    /** What every file of this layout starts with. Chronicle's mark follows it. */
    private static final byte[] PREAMBLE = HexFormat.of()
            .parseHex("c1000040b906686561646572b60853435153746f726582aa000000cd7772697465506f73"
                    + "6974696f6e8e01000000008d02000000000000000200000000000000");

    private final String name;
    private final RandomAccessFile file;
    private final ByteBuffer window = ByteBuffer.allocate(RecordFormat.MAX_RECORD_SIZE)
            .order(ByteOrder.LITTLE_ENDIAN)
            .limit(0);
    private long windowAt;

    /** Where Chronicle last noted a finished record; zero if it has noted none. A record or so may follow. */
    private long mark;

    private boolean markSeen;
    private long sizeAtStart;
    private long position;
    private boolean sealed;

    QueueFile(Path path) throws IOException {
        name = QueueFiles.nameOf(path);
        file = new RandomAccessFile(path.toFile(), "r");
    }

    /** Call it first. False if the file has no header, as when its writer is still creating it or died doing so. */
    boolean start() throws IOException {
        if (file.length() == 0 || (load(0, Integer.BYTES).getInt() & ~UNFINISHED) == 0) {
            return false;
        }
        byte[] preamble = new byte[PREAMBLE.length];
        mark = load(0, PREAMBLE.length + Long.BYTES).get(preamble).getLong();
        if (!Arrays.equals(preamble, PREAMBLE)) {
            throw damage("has a damaged header");
        }
        markSeen = mark == 0;
        sizeAtStart = file.length();
        return true;
    }

    /** Null at the end. */
    byte @Nullable [] next() throws IOException {
        // Bounded by the size at the start, so that a fast writer cannot keep a reader here for ever.
        while (position + Integer.BYTES <= sizeAtStart) {
            long at = position;
            int header = load(at, Integer.BYTES).getInt();
            if (header == 0 || (header & UNFINISHED) != 0) {
                sealed = header == SEALED;
                break;
            }
            int length = header & ~METADATA;
            if (length > RecordFormat.MAX_RECORD_SIZE) {
                throw damage("has an entry of impossible length at byte " + at);
            }
            ByteBuffer entry = load(at + Integer.BYTES, length);
            position = at + Integer.BYTES + ((length + 3) & ~3);
            if ((header & METADATA) == 0) {
                markSeen |= at == mark;
                byte[] record = new byte[length];
                entry.get(record);
                return record;
            }
        }
        if (!markSeen) {
            throw damage("ends at byte " + position + ", and its header names a record at byte " + mark);
        }
        return null;
    }

    /** After the end: whether the writer had moved on to a later day. */
    boolean isSealed() {
        return sealed;
    }

    /** After the end: where the next entry would go. */
    long end() {
        return position;
    }

    private ByteBuffer load(long at, int length) throws IOException {
        if (at < windowAt || at + length > windowAt + window.limit()) {
            // Never ahead past the mark: there, a body is whole only if it is read after its header was seen.
            long wanted = Math.max(length, Math.min(READ_AHEAD, mark - at));
            int filled = 0;
            file.seek(at);
            while (filled < length) {
                int count = file.read(window.array(), filled, (int) wanted - filled);
                if (count < 0) {
                    throw damage("is cut short");
                }
                filled += count;
            }
            windowAt = at;
            window.position(0).limit(filled);
        }
        return window.position((int) (at - windowAt));
    }

    IllegalArgumentException damage(String what) {
        return new IllegalArgumentException(name + " " + what);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

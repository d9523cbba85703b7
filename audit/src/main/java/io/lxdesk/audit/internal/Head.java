package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;

/**
 * The end of the chain at some moment. It is stored beside the journal at each open and close, because a chain alone
 * cannot show that its last records are gone.
 *
 * <p>Format: version byte 1, {@code LXH}, the number of records as a big-endian i64, and the last record's hash.
 *
 * @param hash in hex
 */
public record Head(long records, String hash) {
    public static final Head EMPTY = new Head(0, "00".repeat(RecordFormat.HASH_SIZE));

    static final String FILE = "journal.head";

    private static final int HEADER = 1 << 24 | 'L' << 16 | 'X' << 8 | 'H';
    private static final int HASH_AT = Integer.BYTES + Long.BYTES;
    private static final int SIZE = HASH_AT + RecordFormat.HASH_SIZE;

    static Head load(Path directory) throws IOException {
        Path file = directory.resolve(FILE);
        if (!Files.exists(file)) {
            throw new IOException(FILE + " is missing, so a loss of the last records cannot be ruled out");
        }
        ByteBuffer stored = ByteBuffer.wrap(Files.size(file) == SIZE ? Files.readAllBytes(file) : new byte[SIZE]);
        Head head = new Head(stored.getLong(Integer.BYTES), HexFormat.of().formatHex(stored.array(), HASH_AT, SIZE));
        if (stored.getInt() != HEADER || (head.records() <= 0 && !head.equals(EMPTY))) {
            throw new IOException(FILE + " is damaged, or not of version 1");
        }
        return head;
    }

    /** Throws {@link IllegalArgumentException} if the link has this head's place in the chain and another hash. */
    void requireAgreesWith(Head link) {
        if (link.records == records && !link.hash.equals(hash)) {
            throw new IllegalArgumentException("its hash is not the one that " + FILE + " has for record " + records);
        }
    }

    /** Forces the records to disk first, so that a power cut cannot leave the head ahead of them. */
    public void store(Path directory) throws IOException {
        for (Path file : QueueFiles.in(directory)) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
                channel.force(false);
            }
        }
        forceNames(directory);
        byte[] bytes = ByteBuffer.allocate(SIZE)
                .putInt(HEADER)
                .putLong(records)
                .put(HexFormat.of().parseHex(hash))
                .array();
        Path next = directory.resolve(FILE + ".next");
        Files.write(
                next,
                bytes,
                StandardOpenOption.CREATE,
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.WRITE,
                StandardOpenOption.SYNC);
        Files.move(next, directory.resolve(FILE), StandardCopyOption.ATOMIC_MOVE);
        forceNames(directory);
    }

    private static void forceNames(Path directory) throws IOException {
        // Only POSIX systems let a directory be opened.
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel channel = FileChannel.open(directory, StandardOpenOption.READ)) {
                channel.force(true);
            }
        }
    }
}

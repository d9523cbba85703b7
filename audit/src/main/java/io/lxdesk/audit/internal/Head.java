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
        if (stored.getInt() != HEADER || stored.getLong(Integer.BYTES) < 0) {
            throw new IOException(FILE + " is damaged, or not of version 1");
        }
        return new Head(stored.getLong(), HexFormat.of().formatHex(stored.array(), HASH_AT, SIZE));
    }

    /** Refuses to go on from a journal that has lost records, since new ones would hide the loss. */
    public static void checkAndAdvance(Path directory, Head found) throws IOException {
        Head stored = found.records() == 0 && !Files.exists(directory.resolve(FILE)) ? EMPTY : load(directory);
        if (found.records() <= stored.records() && !found.equals(stored)) {
            throw new IOException("its last record, " + found.records() + ", is not record " + stored.records() + " as "
                    + FILE + " has it; verify it, keep it as evidence, and start a new journal");
        }
        found.store(directory);
    }

    /** Forces the records to disk first, so that a power cut cannot leave the head ahead of them. */
    public void store(Path directory) throws IOException {
        for (Path file : Queues.files(directory)) {
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ)) {
                channel.force(false);
            }
        }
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
    }
}

package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.InstantSource;
import java.util.zip.CRC32;

/**
 * Nonces that never repeat. A block of them is written off in the file, and synced, before any is used, so a crash can
 * only skip some. Blocks start no lower than the clock in microseconds, which covers a lost file as long as the clock
 * is right. Several processes may share the file. Any thread but an I/O thread may call it.
 *
 * <p>Format: version byte 1, {@code LXN}, the first unused nonce as a big-endian u64, and a CRC-32 of those 12 bytes.
 */
final class NonceFile {
    static final int BLOCK = 1 << 14;

    private static final int HEADER = 1 << 24 | 'L' << 16 | 'X' << 8 | 'N';
    private static final int CHECKED = 12;
    private static final int SIZE = CHECKED + Integer.BYTES;

    // File locks keep processes apart, but are an error within one.
    private static final Object IN_THIS_PROCESS = new Object();

    private final Path file;
    private final InstantSource clock;
    private long next;
    private long end;

    /** Takes the first block at once, so that a bad file shows before any order. */
    NonceFile(Path file, InstantSource clock) {
        this.file = file;
        this.clock = clock;
        takeBlock();
    }

    synchronized long next() {
        if (next == end) {
            takeBlock();
        }
        return next++;
    }

    private void takeBlock() {
        synchronized (IN_THIS_PROCESS) {
            try {
                Path folder = file.toAbsolutePath().resolveSibling("");
                // Early releases of Java 17 fail to "create" a folder that is a symbolic link.
                if (!Files.isDirectory(folder)) {
                    Files.createDirectories(folder);
                }
                try (FileChannel channel = FileChannel.open(
                        file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                    channel.lock();
                    long start = Math.max(Math.max(end, read(channel)), Math.multiplyExact(clock.millis(), 1000));
                    write(channel, Math.addExact(start, BLOCK));
                    next = start;
                    end = start + BLOCK;
                }
            } catch (IOException e) {
                throw new LxException(ErrorCode.SIGNING_FAILED, "nonce file " + file + " cannot be used: " + e, e);
            }
        }
    }

    private long read(FileChannel channel) throws IOException {
        if (channel.size() == 0) {
            return 0;
        }
        ByteBuffer stored = ByteBuffer.allocate(SIZE);
        channel.read(stored, 0);
        long firstUnused = stored.getLong(Integer.BYTES);
        if (channel.size() != SIZE
                || stored.getInt(0) != HEADER
                || stored.getInt(CHECKED) != checksum(stored)
                || firstUnused < 0
                || firstUnused > Long.MAX_VALUE - BLOCK) {
            throw new LxException(
                    ErrorCode.SIGNING_FAILED,
                    "nonce file " + file + " is damaged, or not of version 1; "
                            + "if the clock is right and no other client uses the key, it is safe to remove");
        }
        return firstUnused;
    }

    private static void write(FileChannel channel, long firstUnused) throws IOException {
        ByteBuffer record = ByteBuffer.allocate(SIZE).putInt(HEADER).putLong(firstUnused);
        record.putInt(checksum(record)).flip();
        while (record.hasRemaining()) {
            channel.write(record, record.position());
        }
        channel.force(true);
    }

    private static int checksum(ByteBuffer record) {
        CRC32 crc = new CRC32();
        crc.update(record.slice(0, CHECKED));
        return (int) crc.getValue();
    }
}

package io.lxdesk.audit.internal;

import static java.util.Objects.requireNonNull;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.zip.CRC32C;

/** Files of a fixed size that are replaced whole: version byte 1, three letters, a body, and a CRC-32C of all that. */
final class SmallFiles {
    private SmallFiles() {}

    /** Returns the body. */
    static ByteBuffer load(Path file, String magic, int bodySize) throws IOException {
        int size = bodySize + 2 * Integer.BYTES;
        ByteBuffer stored;
        try (InputStream in = Files.newInputStream(file)) {
            stored = ByteBuffer.wrap(in.readNBytes(size + 1));
        }
        if (stored.limit() != size
                || stored.getInt() != header(magic)
                || stored.getInt(size - Integer.BYTES) != checksum(stored.array())) {
            throw new IOException(QueueFiles.nameOf(file) + " is damaged, or not of version 1");
        }
        return stored;
    }

    static void store(Path file, String magic, byte[] body) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(body.length + 2 * Integer.BYTES)
                .putInt(header(magic))
                .put(body);
        bytes.putInt(checksum(bytes.array()));
        Path next = scratchFor(file);
        try (FileOutputStream out = new FileOutputStream(next.toFile())) {
            out.write(bytes.array());
            out.getFD().sync();
        }
        replace(file, next);
    }

    static int header(String magic) {
        return 1 << 24 | magic.charAt(0) << 16 | magic.charAt(1) << 8 | magic.charAt(2);
    }

    static Path scratchFor(Path file) {
        return file.resolveSibling(QueueFiles.nameOf(file) + ".next");
    }

    static void replace(Path file, Path with) throws IOException {
        Files.move(with, file, StandardCopyOption.ATOMIC_MOVE);
        forceNames(requireNonNull(file.toAbsolutePath().getParent()));
    }

    static void forceNames(Path directory) throws IOException {
        // Only POSIX systems let a directory be opened.
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            force(directory);
        }
    }

    static void force(Path file) throws IOException {
        // An interrupt would close an ordinary channel, and the caller may be any user thread.
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(file, StandardOpenOption.READ)) {
            channel.force(true);
        }
    }

    private static int checksum(byte[] bytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, 0, bytes.length - Integer.BYTES);
        return (int) crc.getValue();
    }
}

package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps a second writer out of a journal. The operating system lets go of it when the process dies. */
public final class WriterLock implements AutoCloseable {
    // Checked first, because closing any handle on the file would drop this process's lock on it.
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    private final Path directory;
    private final FileChannel channel;

    private WriterLock(Path directory, FileChannel channel) {
        this.directory = directory;
        this.channel = channel;
    }

    /** Creates the directory if it is absent. */
    public static WriterLock acquire(Path directory) throws IOException {
        Path real = (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
        if (!HELD_HERE.add(real)) {
            throw new IOException("this process is already writing to it");
        }
        FileChannel channel = null;
        try {
            channel =
                    FileChannel.open(real.resolve("writer.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                throw new IOException("another process is writing to it");
            }
            return new WriterLock(real, channel);
        } catch (IOException | RuntimeException e) {
            if (channel != null) {
                channel.close();
            }
            HELD_HERE.remove(real);
            throw e;
        }
    }

    @Override
    public void close() {
        try {
            channel.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            HELD_HERE.remove(directory);
        }
    }
}

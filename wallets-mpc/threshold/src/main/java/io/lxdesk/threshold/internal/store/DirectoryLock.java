package io.lxdesk.threshold.internal.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.Map;

/** The sole right to write in a directory. The system takes it back when the process dies. */
final class DirectoryLock {
    /**
     * On POSIX, closing any descriptor of a file drops the whole process's lock on it. So a second attempt must be
     * turned away before it opens the file.
     */
    private static final Map<Object, FileChannel> HELD = new HashMap<>();

    private final Path file;
    private final Object fileKey;
    private final FileChannel channel;

    private DirectoryLock(Path file, Object fileKey, FileChannel channel) {
        this.file = file;
        this.fileKey = fileKey;
        this.channel = channel;
    }

    static DirectoryLock take(Path directory) throws IOException {
        Path file = directory.resolve("shares.lock");
        synchronized (HELD) {
            try {
                Object fileKey = createIfAbsent(file);
                if (HELD.containsKey(fileKey)) {
                    throw new StoreException(directory, "the store is already open in this process");
                }
                FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
                try {
                    if (channel.tryLock() == null) {
                        throw new StoreException(directory, "the store is in use by another process");
                    }
                } catch (OverlappingFileLockException e) {
                    // Another class loader has it, and would lose it if this descriptor were closed.
                    HELD.put(fileKey, channel);
                    throw new StoreException(directory, "the store is already open in this process");
                } catch (IOException e) {
                    channel.close();
                    throw e;
                }
                HELD.put(fileKey, channel);
                return new DirectoryLock(file, fileKey, channel);
            } catch (IOException e) {
                throw StoreException.of(file, e);
            }
        }
    }

    /** If the directory was swapped, as by a restore in its place, what is there now is another process's. */
    void requireHeld() throws IOException {
        if (!Files.exists(file) || !keyOf(file).equals(fileKey)) {
            throw new StoreException(file, "the lock was removed or replaced while the store was open");
        }
    }

    void release() {
        synchronized (HELD) {
            HELD.remove(fileKey, channel);
            try {
                channel.close();
            } catch (IOException e) {
                // Nothing was written to it, and the descriptor is gone either way.
            }
        }
    }

    private static Object createIfAbsent(Path file) throws IOException {
        try {
            PrivateFiles.createEmpty(file);
        } catch (FileAlreadyExistsException e) {
            // It is never deleted, or two processes could each lock a file of this name.
        }
        return keyOf(file);
    }

    private static Object keyOf(Path file) throws IOException {
        Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
        return key != null ? key : file.toRealPath();
    }
}

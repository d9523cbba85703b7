package io.lxdesk.audit.forward.internal;

import io.lxdesk.audit.internal.CursorFile;
import io.lxdesk.audit.internal.Head;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** One target's place in the journal, which one forwarder at a time may hold. For one thread at a time. */
final class Cursor implements AutoCloseable {
    // Checked first, because closing any handle on the lock's file would drop this process's lock on it.
    private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

    final Path file;
    private final FileChannel lock;
    private Head stored = Head.EMPTY;

    private Cursor(Path file, FileChannel lock) {
        this.file = file;
        this.lock = lock;
    }

    /** Stores a new cursor at once, so that retention keeps what the target has yet to get. */
    static Cursor take(Path directory, String target) throws IOException {
        Path real = (Files.isDirectory(directory) ? directory : Files.createDirectories(directory)).toRealPath();
        Path file = real.resolve(target + ".cursor");
        if (!HELD_HERE.add(file)) {
            throw inUse(file);
        }
        FileChannel lock = null;
        try {
            // A file apart, since each store replaces the cursor's.
            lock = FileChannel.open(
                    real.resolve(target + ".cursor.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                throw inUse(file);
            }
            Cursor cursor = new Cursor(file, lock);
            if (Files.notExists(file)) {
                CursorFile.store(file, Head.EMPTY);
            }
            cursor.stored = CursorFile.load(file);
            return cursor;
        } catch (IOException | RuntimeException e) {
            if (lock != null) {
                lock.close();
            }
            HELD_HERE.remove(file);
            throw e;
        }
    }

    private static IllegalStateException inUse(Path file) {
        return new IllegalStateException("another forwarder is using " + file);
    }

    Head stored() {
        return stored;
    }

    void moveTo(Head head) {
        if (!head.equals(stored)) {
            try {
                CursorFile.store(file, head);
            } catch (IOException e) {
                throw new IllegalStateException(file + " cannot be written: " + e, e);
            }
            stored = head;
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            // Nothing was written to it, and the lock goes with the handle.
        } finally {
            HELD_HERE.remove(file);
        }
    }
}

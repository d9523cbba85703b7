package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The bytes of a journal's records, file after file. One thread uses it at a time. */
final class StoredRecords implements AutoCloseable {
    private final Path directory;
    private @Nullable Deque<Path> remaining;
    private @Nullable QueueFile current;

    StoredRecords(Path directory) {
        this.directory = directory;
    }

    /** Null at the end. Damage is an {@link IllegalArgumentException}. */
    byte @Nullable [] next() throws IOException {
        if (remaining == null) {
            remaining = new ArrayDeque<>(QueueFiles.in(directory));
        }
        byte[] record = current == null ? null : current.next();
        while (record == null && !remaining.isEmpty()) {
            close();
            current = new QueueFile(remaining.remove());
            if (current.start()) {
                record = current.next();
            } else if (!remaining.isEmpty()) {
                throw current.damage("is empty");
            }
        }
        return record;
    }

    @Override
    public void close() {
        try {
            if (current != null) {
                current.close();
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

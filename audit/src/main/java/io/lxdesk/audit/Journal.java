package io.lxdesk.audit;

import io.lxdesk.audit.internal.OpenJournal;
import io.lxdesk.audit.internal.RecordEncoder;
import io.lxdesk.audit.internal.Settings;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.nio.file.Path;
import java.util.function.ObjLongConsumer;

/**
 * An append-only, hash-chained journal in a directory, with one writer at a time. A record is in the operating system's
 * hands when {@link #append} returns, so it survives the death of the process. {@link JournalBuilder} says when it
 * reaches the disk.
 *
 * <p>Any thread may call it. Appends take turns under a lock that is held for one hash and one copy to mapped memory,
 * and allocate nothing unless they encrypt. Close the clients that use a journal before the journal.
 */
public final class Journal implements AuditSink, Metered, AutoCloseable {
    private final OpenJournal open;

    Journal(OpenJournal open) {
        this.open = open;
    }

    /** As {@link JournalBuilder#open}, with the default settings. */
    public static Journal open(Path directory) {
        return builder(directory).open();
    }

    public static JournalBuilder builder(Path directory) {
        return new JournalBuilder(new Settings(directory));
    }

    /**
     * {@inheritDoc}
     *
     * @throws IllegalStateException if the journal is closed, its disk is nearly full, or a write or a sync has failed
     */
    @Override
    public void append(AuditEvent event) {
        open.append(event);
    }

    @Override
    public byte[] prepare(AuditEvent event) {
        return RecordEncoder.fieldsOf(event);
    }

    /**
     * {@inheritDoc}
     *
     * @throws IllegalStateException if those records are damaged
     */
    @Override
    public void replay(ObjLongConsumer<AuditEvent> reader) {
        open.replay(reader);
    }

    /**
     * Forces every record so far to disk, and signs a checkpoint of them if there is a key. It blocks.
     *
     * @throws UncheckedIOException if that fails
     */
    public void sync() {
        open.sync();
    }

    /**
     * Encrypts later records under the newest of these keys. The journal keeps those that it had.
     *
     * @throws IllegalArgumentException if one has the id of another key
     */
    public void rotate(JournalKeys keys) {
        open.rotate(keys.ring);
    }

    /** Whether opening found a tail that a crash had torn, and set it aside. A record then says so too. */
    public boolean foundTornRecord() {
        return open.foundTorn();
    }

    /** How many records have been written, those that have expired included. */
    public long size() {
        return open.size();
    }

    @Override
    public void report(MeterSink sink) {
        open.report(sink);
    }

    /**
     * Forces the records to disk and lets another writer in. Closing twice is harmless.
     *
     * @throws UncheckedIOException if they cannot be forced to disk
     */
    @Override
    public void close() {
        open.close();
    }
}

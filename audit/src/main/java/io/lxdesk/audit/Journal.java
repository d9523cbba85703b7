package io.lxdesk.audit;

import io.lxdesk.audit.internal.ChainWalk;
import io.lxdesk.audit.internal.ChronicleSetup;
import io.lxdesk.audit.internal.EpochNanoClock;
import io.lxdesk.audit.internal.QueueWriter;
import io.lxdesk.audit.internal.RecordEncoder;
import io.lxdesk.audit.internal.Recovery;
import io.lxdesk.audit.internal.WriterLock;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An append-only, hash-chained journal in a directory, with one writer at a time. A record is in the operating system's
 * hands when {@link #append} returns, so it survives the death of the process; it is forced to disk on close.
 *
 * <p>Any thread may append. Appends take turns under a lock that is held for one hash and one copy to mapped memory,
 * and allocate nothing. Close the clients that use a journal before the journal.
 */
public final class Journal implements AuditSink, AutoCloseable {
    private final Path directory;
    private final WriterLock lock;
    private final QueueWriter queue;
    private final RecordEncoder encoder;
    private final LongSupplier epochNanos;
    private final boolean tornRecord;
    private @Nullable String stopped;
    private boolean closed;

    private Journal(Path directory, WriterLock lock, QueueWriter queue, Recovery recovery, LongSupplier epochNanos) {
        this.directory = directory;
        this.lock = lock;
        this.queue = queue;
        this.encoder = new RecordEncoder(recovery.head());
        this.tornRecord = recovery.foundTornRecord();
        this.epochNanos = epochNanos;
    }

    /**
     * Opens or creates a journal, and goes on from its last record.
     *
     * @throws IllegalStateException listing the JVM flags that are missing, if any
     * @throws UncheckedIOException if the directory cannot be used, has another writer, or has lost its last records
     */
    public static Journal open(Path directory) {
        return open(directory, new EpochNanoClock(InstantSource.system(), System::nanoTime));
    }

    /**
     * As {@link #open(Path)}, with the clock that stamps the records and so chooses their daily file, in nanoseconds
     * since 1970.
     */
    public static Journal open(Path directory, LongSupplier epochNanos) {
        ChronicleSetup.require();
        WriterLock lock = null;
        try {
            lock = WriterLock.acquire(directory);
            Recovery recovery = Recovery.run(directory);
            QueueWriter queue = new QueueWriter(directory, recovery.firstOpenDay(), epochNanos.getAsLong());
            return new Journal(directory, lock, queue, recovery, epochNanos);
        } catch (Exception | AssertionError | InternalError e) {
            // Chronicle reports some damage with an Error, and throws checked exceptions that it does not declare.
            if (lock != null) {
                lock.close();
            }
            throw failure(directory, e);
        }
    }

    /**
     * {@inheritDoc}
     *
     * @throws IllegalStateException if the journal is closed, or if this or an earlier write failed
     */
    @Override
    public synchronized void append(AuditEvent event) {
        if (stopped != null) {
            throw new IllegalStateException("journal " + directory + " " + stopped);
        }
        long now = epochNanos.getAsLong();
        encoder.encode(event, now);
        try {
            queue.write(encoder.array(), RecordEncoder.RECORD_OFFSET, encoder.recordLength(), now);
        } catch (Throwable e) {
            // Whether the file has this link is unknown. Chronicle also throws Errors and undeclared exceptions.
            stopped = "has failed a write, and must be opened again: " + e;
            throw new IllegalStateException("journal " + directory + " " + stopped, e);
        }
        encoder.commit();
    }

    @Override
    public byte[] prepare(AuditEvent event) {
        return RecordEncoder.fieldsOf(event);
    }

    /**
     * {@inheritDoc}
     *
     * @throws IllegalStateException if the journal is damaged
     */
    @Override
    public void replay(ObjLongConsumer<AuditEvent> reader) {
        ChainWalk.replay(directory, reader).problem().ifPresent(problem -> {
            throw new IllegalStateException("journal " + directory + ": " + problem);
        });
    }

    /** Whether opening found, and erased, part of a record whose append never returned because its writer died. */
    public boolean foundTornRecord() {
        return tornRecord;
    }

    /** How many records the journal holds. */
    public synchronized long size() {
        return encoder.head().records();
    }

    /**
     * Forces the records to disk and lets another writer in. Closing twice is harmless.
     *
     * @throws UncheckedIOException if they cannot be forced to disk
     */
    @Override
    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        stopped = "is closed";
        boolean interrupted = Thread.interrupted();
        try (lock) {
            queue.close();
            encoder.head().store(directory);
        } catch (IOException e) {
            throw failure(directory, e);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private static UncheckedIOException failure(Path directory, Throwable e) {
        // A plain IOException is one of ours, and its text says it all.
        String why = e.getClass() == IOException.class ? e.getMessage() : e.toString();
        if (e instanceof FileAlreadyExistsException) {
            why = "it is not a directory";
        } else if (e instanceof FileSystemException) {
            why = e.getMessage() + (e instanceof AccessDeniedException ? ": permission denied" : "");
        }
        return new UncheckedIOException(
                "journal " + directory + " cannot be used: " + why,
                e instanceof IOException io ? io : new IOException(e));
    }
}

package io.lxdesk.audit.internal;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Forces records to disk, and then says so in a checkpoint and in the head. Any thread may call it. Those that ask at
 * once share one wait for the disk.
 */
final class Durability implements AutoCloseable {
    private final Path directory;
    private final Appender appender;
    private final Checkpoint.@Nullable Signer signer;

    /** The first record of this writer. */
    private final long from;

    /** Apart from the lock on this, so that a send does not wait for a checkpoint. */
    private final Object forcing = new Object();

    // Not a channel, which an interrupt of any user thread would close.
    private RandomAccessFile file;
    private long day;
    private @Nullable IOException failure;
    private volatile long synced;
    private volatile Head stored;
    private volatile @Nullable Checkpoint latest;

    Durability(Settings settings, Appender appender) throws IOException {
        this.directory = settings.directory;
        this.appender = appender;
        this.signer = settings.signer;
        Appender.Place start = appender.place();
        this.from = start.head().records() + 1;
        this.synced = start.head().records();
        this.stored = start.head();
        this.day = start.day();
        SmallFiles.forceNames(directory);
        this.file = open(day);
    }

    /** Returns once this record is on disk. A failure stops the journal. */
    void force(long sequence) throws IOException {
        synchronized (forcing) {
            if (synced >= sequence) {
                return;
            }
            if (failure != null) {
                // The kernel reports a lost write once, so a second try would seem to work.
                throw new IOException(failure.getMessage(), failure);
            }
            try {
                long records = appender.records();
                forceFiles(appender.day());
                synced = records;
            } catch (IOException e) {
                failure = new IOException("its records cannot be forced to disk: " + e, e);
                appender.stop("has failed a sync, and must be opened again: " + e);
                throw failure;
            }
        }
    }

    private void forceFiles(long lastDay) throws IOException {
        file.getFD().sync();
        if (lastDay == day) {
            return;
        }
        for (Path later : QueueFiles.in(directory)) {
            if (QueueFiles.epochDayOf(later) > day && Files.isRegularFile(later)) {
                file.close();
                day = QueueFiles.epochDayOf(later);
                file = open(day);
                file.getFD().sync();
            }
        }
        SmallFiles.forceNames(directory);
    }

    /** Forces all that is written, signs it if asked to, and moves the head there. */
    synchronized void settle(boolean sign, boolean closed) throws IOException {
        Appender.Place place = appender.place();
        force(place.head().records());
        Checkpoint last = latest;
        if (sign && signer != null && (last == null || !last.head().equals(place.head()))) {
            Checkpoint next = Checkpoint.sign(signer, from, place.head(), appender.now());
            CheckpointFiles.append(QueueFiles.of(directory, place.day(), QueueFiles.CHECKPOINTS), next);
            latest = next;
        }
        if (closed || !stored.equals(place.head())) {
            new HeadFile(place.head(), closed).store(directory);
            stored = place.head();
        }
    }

    long synced() {
        return synced;
    }

    /** What the head's file says. */
    Head stored() {
        return stored;
    }

    @Nullable
    Checkpoint latest() {
        return latest;
    }

    private RandomAccessFile open(long epochDay) throws IOException {
        return new RandomAccessFile(
                QueueFiles.of(directory, epochDay, QueueFiles.RECORDS).toFile(), "r");
    }

    @Override
    public void close() throws IOException {
        synchronized (forcing) {
            file.close();
        }
    }
}

package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.bytes.MappedBytes;
import net.openhft.chronicle.bytes.SyncMode;
import net.openhft.chronicle.core.io.BackgroundResourceReleaser;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.RollCycles;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueueBuilder;
import net.openhft.chronicle.wire.DocumentContext;

/** Appends to the Chronicle queue. Its owner holds the {@link WriterLock}, and lets one thread in at a time. */
public final class QueueWriter implements AutoCloseable {
    /** A file grows by this much. An entry may take a quarter of it. Chronicle's default makes every file 80 MiB. */
    private static final int BLOCK_SIZE = 2 << 20;

    private static final long NS_PER_MS = 1_000_000;

    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;

    // Chronicle copies from the heap a checked word at a time, and from native memory in one go.
    private ByteBuffer staged = ByteBuffer.allocateDirect(0);
    private Bytes<?> view = Bytes.empty();

    /** Chooses the day's file. It never goes back, or a record would land in a file before its predecessor's. */
    private long latestMs;

    private long written;

    public QueueWriter(Path directory, long firstOpenDay, long epochNanos) throws IOException {
        latestMs = Math.max(TimeUnit.DAYS.toMillis(firstOpenDay), epochNanos / NS_PER_MS);
        // It holds only locks and a list of the files. A killed writer leaves both stale, and Chronicle remakes it.
        Files.deleteIfExists(directory.resolve(SingleChronicleQueue.QUEUE_METADATA_FILE));
        queue = SingleChronicleQueueBuilder.binary(directory)
                .rollCycle(RollCycles.FAST_DAILY)
                .blockSize(BLOCK_SIZE)
                .syncMode(SyncMode.NONE)
                .timeProvider(() -> latestMs)
                .build();
        try {
            appender = queue.createAppender();
            appender.singleThreadedCheckDisabled(true);
            // Makes and maps the day's file now, so that the first order does not wait for it.
            try (DocumentContext nothing = appender.writingDocument()) {
                nothing.rollbackOnClose();
            }
        } catch (RuntimeException | Error e) {
            queue.close();
            throw e;
        }
    }

    public void write(byte[] bytes, int offset, int length, long epochNanos) {
        latestMs = Math.max(latestMs, epochNanos / NS_PER_MS);
        if (staged.capacity() < bytes.length) {
            staged = ByteBuffer.allocateDirect(bytes.length);
            view = Bytes.wrapForRead(staged);
            view.singleThreadedCheckDisabled(true);
        }
        staged.put(0, bytes, offset, length);
        written += length;
        // The caller may be any user thread, and a pending interrupt would close the file when it next grows.
        boolean interrupted = Thread.interrupted();
        try {
            appender.writeBytes(view.readPositionRemaining(0, length));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    void showTo(PageToucher toucher) {
        if (appender.wire() != null && appender.wire().bytes() instanceof MappedBytes bytes) {
            toucher.see(bytes.mappedFile(), bytes.writePosition(), written);
        }
    }

    /** The day of the file that the last record went to. */
    public long epochDay() {
        return TimeUnit.MILLISECONDS.toDays(latestMs);
    }

    @Override
    public void close() {
        appender.close();
        queue.close();
        BackgroundResourceReleaser.releasePendingResources();
    }
}

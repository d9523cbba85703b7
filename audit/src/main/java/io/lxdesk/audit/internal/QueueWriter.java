package io.lxdesk.audit.internal;

import java.nio.file.Path;
import java.util.Optional;
import net.openhft.chronicle.bytes.Bytes;
import net.openhft.chronicle.core.io.BackgroundResourceReleaser;
import net.openhft.chronicle.queue.ExcerptAppender;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.TailerDirection;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import net.openhft.chronicle.queue.impl.single.TableStoreWriteLock;
import net.openhft.chronicle.threads.Pauser;

/** Appends to the Chronicle queue. Its owner holds the {@link WriterLock}, and lets one thread in at a time. */
public final class QueueWriter implements AutoCloseable {
    private static final long LOCK_TIMEOUT_MS = 1000;

    private final SingleChronicleQueue queue;
    private final ExcerptAppender appender;
    private byte[] wrapped = new byte[0];
    private Bytes<byte[]> view = Bytes.wrapForRead(wrapped);

    public QueueWriter(Path directory) {
        queue = Queues.open(directory, false);
        try {
            // A writer that was killed mid-append left Chronicle's lock set, and no live writer can be holding it.
            try (TableStoreWriteLock stale =
                    new TableStoreWriteLock(queue.metaStore(), Pauser::balanced, LOCK_TIMEOUT_MS)) {
                stale.forceUnlock();
            }
            appender = queue.createAppender();
            appender.singleThreadedCheckDisabled(true);
        } catch (RuntimeException e) {
            queue.close();
            throw e;
        }
    }

    public Optional<byte[]> lastRecord() {
        try (ExcerptTailer tailer = queue.createTailer()) {
            return Queues.next(tailer.direction(TailerDirection.BACKWARD).toEnd());
        }
    }

    public void write(byte[] bytes, int offset, int length) {
        if (bytes != wrapped) {
            wrapped = bytes;
            view = Bytes.wrapForRead(bytes);
            view.singleThreadedCheckDisabled(true);
        }
        // The caller may be any user thread, and a pending interrupt would close the file when it next grows.
        boolean interrupted = Thread.interrupted();
        try {
            appender.writeBytes(view.readPositionRemaining(offset, length));
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public void close() {
        appender.close();
        queue.close();
        BackgroundResourceReleaser.releasePendingResources();
    }
}

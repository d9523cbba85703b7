package io.lxdesk.audit.internal;

import java.io.IOException;
import java.util.ArrayDeque;
import net.openhft.chronicle.bytes.MappedBytesStore;
import net.openhft.chronicle.bytes.MappedFile;
import net.openhft.chronicle.core.io.ReferenceOwner;
import org.jspecify.annotations.Nullable;

/**
 * Takes the page faults of a burst ahead of the writer, in the writer's own mapping. It changes no byte. A slow writer
 * is left alone, since each sync would write the empty pages out and undo the work. One thread uses it.
 */
final class PageToucher implements ReferenceOwner, AutoCloseable {
    static final long MAX_AHEAD = 8 << 20;

    private static final int PAGE = 4096;
    private static final long BURST_BYTES = 1 << 16;
    private static final int LEAD = 8;

    /** Held until the writer has passed them, or Chronicle would unmap them. */
    private final ArrayDeque<MappedBytesStore> chunks = new ArrayDeque<>();

    private @Nullable MappedFile file;

    /** The writer's count of its bytes, now and at the last touch. Its position means nothing until it has written. */
    private long total;

    private long totalBefore;
    private long writtenTo;
    private long touchedTo;

    /** Notes where the writer is. Call it under the writer's lock, so that the file stays open. */
    @SuppressWarnings("ReferenceEquality") // A new day has a new mapping.
    void see(MappedFile current, long position, long bytesEver) {
        if (current != file) {
            close();
            current.reserve(this);
            file = current;

            touchedTo = 0;
        }
        writtenTo = position;
        total = bytesEver;
    }

    /** Whether the writer is in a burst. */
    boolean touch() throws IOException {
        long written = total - totalBefore;
        totalBefore = total;
        MappedFile mapped = file;
        if (mapped == null) {
            return false;
        }
        while (!chunks.isEmpty() && chunks.getFirst().start() + mapped.chunkSize() <= writtenTo) {
            chunks.removeFirst().release(this);
        }
        if (written < BURST_BYTES) {
            return false;
        }
        long end = writtenTo + Math.min(MAX_AHEAD, LEAD * written);
        for (touchedTo = Math.max(touchedTo, (writtenTo / PAGE + 2) * PAGE); touchedTo < end; touchedTo += PAGE) {
            if (chunks.isEmpty() || touchedTo >= chunks.getLast().start() + mapped.chunkSize()) {
                chunks.addLast(mapped.acquireByteStore(this, touchedTo));
            }
            // Atomic, so it loses nothing even if the writer has got here first.
            chunks.getLast().compareAndSwapInt(touchedTo, 0, 0);
        }
        return true;
    }

    @Override
    public void close() {
        while (!chunks.isEmpty()) {
            chunks.removeFirst().release(this);
        }
        if (file != null) {
            file.release(this);
            file = null;
        }
    }
}

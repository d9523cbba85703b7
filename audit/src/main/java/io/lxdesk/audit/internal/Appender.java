package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The writer's end of the chain. Any thread may call it. Its lock is the one that orders take, so nothing waits for the
 * disk under it.
 */
final class Appender implements AutoCloseable {
    /** Below this nothing is written: a store to a mapped page that the disk has no room for kills the JVM. */
    static final long FLOOR_BYTES = 8 << 20;

    private static final String[] WINDING_DOWN = {"cancel", "cancel_all", "get_order", "retry", "void"};

    /** The end of the chain, and the day of the file that it is in. */
    record Place(Head head, long day) {}

    private final Path directory;
    private final long reserveBytes;
    private final QueueWriter queue;
    private final RecordEncoder encoder;
    private final LongSupplier epochNanos;
    private Keyring keys;

    /** The last reading, less what has been written since. */
    private long freeBytes;

    private @Nullable String stopped;

    Appender(Settings settings, Recovery recovery, long freeBytes) throws IOException {
        this.directory = settings.directory;
        this.reserveBytes = settings.reserveBytes;
        this.epochNanos =
                settings.clock != null ? settings.clock : new EpochNanoClock(InstantSource.system(), System::nanoTime);
        this.freeBytes = freeBytes;
        this.keys = settings.keys;
        this.encoder = new RecordEncoder(recovery.head);
        encoder.encryptWith(keys);
        this.queue = new QueueWriter(directory, recovery.firstOpenDay, epochNanos.getAsLong());
    }

    /** Returns the record's sequence. */
    synchronized long append(AuditEvent event) {
        if (stopped != null) {
            throw refusal(stopped, null);
        }
        if (freeBytes < reserveBytes && (freeBytes < FLOOR_BYTES || beginsSomething(event))) {
            throw refusal(shortage(freeBytes, reserveBytes), null);
        }
        long now = epochNanos.getAsLong();
        encoder.encode(event, now);
        try {
            queue.write(encoder.array(), RecordEncoder.RECORD_OFFSET, encoder.recordLength(), now);
        } catch (Throwable e) {
            // Whether the file has this link is unknown. Chronicle also throws Errors and undeclared exceptions.
            stopped = "has failed a write, and must be opened again: " + e;
            throw refusal(stopped, e);
        }
        freeBytes -= encoder.recordLength() + 2 * Integer.BYTES;
        encoder.commit();
        return encoder.records();
    }

    /** The reserve is for what ends the orders that are already out: cancels, replies and fills. */
    private static boolean beginsSomething(AuditEvent event) {
        for (String operation : WINDING_DOWN) {
            if (operation.contentEquals(event.text(AuditField.OPERATION))) {
                return false;
            }
        }
        return event.kind() == AuditKind.DECISION || event.kind() == AuditKind.SEND;
    }

    static String shortage(long freeBytes, long reserveBytes) {
        return "is on a disk with " + Math.max(0, freeBytes >> 20) + " MiB free, which is under its reserve of "
                + (reserveBytes >> 20) + " MiB";
    }

    IllegalStateException refusal(String why, @Nullable Throwable cause) {
        return new IllegalStateException("journal " + directory + " " + why, cause);
    }

    /** Not on a disk that is nearly full, since a touched page takes room. */
    synchronized void showTo(PageToucher toucher) {
        if (stopped == null && freeBytes >= reserveBytes + PageToucher.MAX_AHEAD) {
            queue.showTo(toucher);
        }
    }

    synchronized void rotate(Keyring newer) {
        keys = keys.with(newer);
        encoder.encryptWith(keys);
    }

    synchronized Keyring keys() {
        return keys;
    }

    synchronized long records() {
        return encoder.records();
    }

    synchronized long day() {
        return queue.epochDay();
    }

    synchronized Place place() {
        return new Place(encoder.head(), queue.epochDay());
    }

    synchronized long now() {
        return epochNanos.getAsLong();
    }

    synchronized long freeBytes() {
        return freeBytes;
    }

    synchronized void setFreeBytes(long reading) {
        freeBytes = reading;
    }

    synchronized boolean takesOrders() {
        return stopped == null && freeBytes >= reserveBytes;
    }

    /** Takes nothing more. False if it had stopped before. */
    synchronized boolean stop(String why) {
        boolean wasRunning = stopped == null;
        stopped = wasRunning ? why : stopped;
        return wasRunning;
    }

    @Override
    public synchronized void close() {
        stopped = "is closed";
        queue.close();
    }
}

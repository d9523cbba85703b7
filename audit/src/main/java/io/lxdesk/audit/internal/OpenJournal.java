package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.MeterSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A journal that is being written, with its threads. Any thread may call it. */
public final class OpenJournal {
    private static final long TICK_NS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long UPKEEP_NS = TimeUnit.SECONDS.toNanos(1);
    private static final long IDLE_TOUCH_NS = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long BUSY_TOUCH_NS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long EXPIRE_NS = TimeUnit.MINUTES.toNanos(10);

    private static final Duration COPY_PATIENCE = Duration.ofSeconds(10);

    /** A close is a quiet moment, and the next start should be quick. */
    private static final int SOONER_AT_CLOSE = 10;

    private final Settings settings;
    private final WriterLock lock;
    private final Appender appender;
    private final Durability durability;
    private final Upkeep upkeep;
    private final Problems problems;
    private final LongSupplier freeSpace;
    private final boolean syncBeforeSend;
    private final boolean foundTorn;
    private final Ticker syncing;
    private final Ticker chores;
    private final PageToucher toucher = new PageToucher();
    private final Ticker touching;
    private final @Nullable Ticker copying;

    /** When every record was last known to be on disk. */
    private volatile long cleanNs = System.nanoTime();

    private long settledNs = cleanNs;
    private long signedNs = cleanNs;
    private long expiredNs = cleanNs - EXPIRE_NS;
    private boolean isShort;
    private boolean closed;

    private OpenJournal(Settings settings, WriterLock lock, Deque<AutoCloseable> opened) throws IOException {
        this.settings = settings;
        this.lock = lock;
        this.problems = new Problems(settings);
        this.syncBeforeSend = settings.syncBeforeSend;
        this.freeSpace = settings.freeSpace != null ? settings.freeSpace : settings.directory.toFile()::getUsableSpace;
        long free = freeSpace.getAsLong();
        if (free < Appender.FLOOR_BYTES) {
            throw new IOException("it " + Appender.shortage(free, settings.reserveBytes));
        }
        Recovery recovery = Recovery.run(settings);
        this.foundTorn = recovery.torn != null;
        this.appender = new Appender(settings, recovery, free);
        opened.push(appender);
        this.durability = new Durability(settings, appender);
        opened.push(durability);
        this.upkeep = new Upkeep(settings, appender, durability, problems);
        if (recovery.torn != null) {
            appender.append(new AuditEvent()
                    .begin(AuditKind.JOURNAL)
                    .set(AuditField.OPERATION, "recover")
                    .set(AuditField.STATUS, "torn")
                    .set(AuditField.LAST_SEQUENCE, recovery.head.records())
                    .set(AuditField.DIGEST, HexFormat.of().parseHex(recovery.head.hash()))
                    .set(AuditField.DETAIL, "set aside: " + recovery.torn));
            problems.report(
                    "a crash tore what followed record " + recovery.head.records() + "; set aside: " + recovery.torn);
        }
        durability.settle(true, false);
        this.syncing = new Ticker("lxdesk-journal", Math.min(TICK_NS, settings.syncEvery.toNanos()), this::tick);
        this.chores = new Ticker("lxdesk-journal-upkeep", UPKEEP_NS, () -> doChores(settings.resumeEvery));
        this.touching = new Ticker("lxdesk-journal-pages", IDLE_TOUCH_NS, this::touchPages);
        this.copying = settings.checkpointCopy == null
                ? null
                : new Ticker(
                        "lxdesk-journal-copy",
                        UPKEEP_NS,
                        () -> problems.attempt("copy a checkpoint", upkeep::copyCheckpoint));
    }

    public static OpenJournal open(Settings settings) {
        ChronicleSetup.require();
        Deque<AutoCloseable> opened = new ArrayDeque<>();
        try {
            WriterLock lock = WriterLock.acquire(settings.directory);
            opened.push(lock);
            OpenJournal journal = new OpenJournal(settings, lock, opened);
            journal.syncing.start();
            journal.chores.start();
            journal.touching.start();
            if (journal.copying != null) {
                journal.copying.start();
            }
            return journal;
        } catch (Exception | AssertionError | InternalError e) {
            // Chronicle reports some damage with an Error, and throws checked exceptions that it does not declare.
            for (AutoCloseable part : opened) {
                try {
                    part.close();
                } catch (Exception also) {
                    e.addSuppressed(also);
                }
            }
            throw failure(settings.directory, e);
        }
    }

    public void append(AuditEvent event) {
        long sequence = appender.append(event);
        if (syncBeforeSend && (event.kind() == AuditKind.SEND || event.kind() == AuditKind.CUSTODY)) {
            try {
                durability.force(sequence);
            } catch (IOException e) {
                throw appender.refusal("has failed: " + e.getMessage(), e);
            }
        }
    }

    private void tick() {
        problems.attempt("read the free space", this::readFreeSpace);
        long now = System.nanoTime();
        long records = appender.records();
        boolean sign = signed() < records && now - signedNs >= settings.checkpointEvery.toNanos();
        if (sign || (durability.stored().records() < records && now - settledNs >= settings.syncEvery.toNanos())) {
            settledNs = now;
            signedNs = sign ? now : signedNs;
            problems.attempt("sync", () -> durability.settle(sign, false));
        }
        if (durability.synced() >= records) {
            cleanNs = now;
        }
    }

    /** Stays with a burst until it ends. */
    private void touchPages() {
        try {
            for (appender.showTo(toucher); toucher.touch() && !touching.isClosed(); appender.showTo(toucher)) {
                LockSupport.parkNanos(BUSY_TOUCH_NS);
            }
        } catch (IOException | RuntimeException | InternalError e) {
            // Only speed is lost, and the writer reports whatever is wrong with its file.
        }
    }

    private void readFreeSpace() {
        long free = freeSpace.getAsLong();
        appender.setFreeBytes(free);
        if (free < settings.reserveBytes && !isShort) {
            problems.report("new orders are stopped: it " + Appender.shortage(free, settings.reserveBytes));
        }
        isShort = free < settings.reserveBytes;
    }

    /** The last record that is signed; the largest value if there is no key. */
    private long signed() {
        Checkpoint latest = durability.latest();
        return latest == null ? Long.MAX_VALUE : latest.head().records();
    }

    private void doChores(long resumeAfter) {
        if (System.nanoTime() - expiredNs >= EXPIRE_NS) {
            expiredNs = System.nanoTime();
            problems.attempt("remove old records", upkeep::expire);
        }
        problems.attempt("write " + ResumeFile.NAME, () -> upkeep.compactIfBehind(resumeAfter));
    }

    public void sync() {
        try {
            durability.settle(true, false);
        } catch (IOException e) {
            throw failure(settings.directory, e);
        }
    }

    public void replay(ObjLongConsumer<AuditEvent> reader) {
        try {
            upkeep.replay(reader);
        } catch (IOException | Damage e) {
            throw new IllegalStateException("journal " + settings.directory + ": " + e.getMessage(), e);
        }
    }

    public void rotate(Keyring keys) {
        appender.rotate(keys);
    }

    public boolean foundTorn() {
        return foundTorn;
    }

    public long size() {
        return appender.records();
    }

    public void report(MeterSink sink) {
        long synced = durability.synced();
        long signed = signed();
        long records = appender.records();
        sink.gauge("lxdesk_journal_records", "The sequence number of the last record.", records);
        sink.gauge("lxdesk_journal_unsynced_records", "Records not yet forced to disk.", records - synced);
        sink.gauge(
                "lxdesk_journal_sync_lag_seconds",
                "The age of the oldest record not yet forced to disk.",
                records == synced ? 0 : (System.nanoTime() - cleanNs) / 1e9);
        if (signed != Long.MAX_VALUE) {
            sink.gauge("lxdesk_journal_unsigned_records", "Records after the last checkpoint.", records - signed);
        }
        sink.gauge("lxdesk_journal_free_bytes", "Free space on the journal's disk.", appender.freeBytes());
        sink.gauge(
                "lxdesk_journal_reserve_bytes", "The free space under which new orders stop.", settings.reserveBytes);
        sink.gauge("lxdesk_journal_writable", "Whether the journal takes new orders.", appender.takesOrders() ? 1 : 0);
    }

    public synchronized void close() {
        if (closed) {
            return;
        }
        closed = true;
        boolean interrupted = Thread.interrupted();
        try (lock;
                durability) {
            touching.close();
            syncing.close();
            chores.close();
            problems.attempt("sync", () -> durability.settle(false, false));
            doChores(settings.resumeEvery / SOONER_AT_CLOSE);
            boolean inGoodOrder = appender.stop("is closed");
            toucher.close();
            appender.close();
            durability.settle(true, inGoodOrder);
        } catch (IOException e) {
            throw failure(settings.directory, e);
        } finally {
            if (copying != null && !copying.finishWithin(COPY_PATIENCE)) {
                problems.report("the last checkpoint has not reached " + settings.checkpointCopy);
            }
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

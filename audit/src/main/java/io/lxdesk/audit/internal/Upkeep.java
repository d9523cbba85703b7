package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** A journal's slow chores: the resume file, retention, and the copy of its checkpoints. Any thread may call it. */
final class Upkeep {
    private final Settings settings;
    private final Appender appender;
    private final Durability durability;
    private final Problems problems;
    private @Nullable Compactor compactor;
    private long resumed;
    private @Nullable Checkpoint copied;

    Upkeep(Settings settings, Appender appender, Durability durability, Problems problems) {
        this.settings = settings;
        this.appender = appender;
        this.durability = durability;
        this.problems = problems;
        long reach = ResumeFile.reach(settings.directory);
        this.resumed = reach <= appender.records() ? reach : 0;
    }

    /** Under this lock, so that neither the resume file nor a day's records go from under the reader. */
    synchronized void replay(ObjLongConsumer<AuditEvent> reader) throws IOException {
        Restart.replay(settings.directory, appender.keys(), reader);
    }

    /** Rewriting the file costs as much as it holds, so a large one waits for as many new records. */
    synchronized void compactIfBehind(long records) throws IOException {
        long behind = durability.stored().records() - resumed;
        if (behind >= Math.max(records, compactor == null ? 1 : compactor.size())) {
            compact();
        }
    }

    private void compact() throws IOException {
        Head target = durability.stored();
        Keyring keys = appender.keys();
        Compactor at = compactor != null && compactor.reads(keys) ? compactor : new Compactor(settings.directory, keys);
        compactor = null;
        at.advanceTo(target);
        compactor = at;
        resumed = target.records();
    }

    synchronized void expire() throws IOException {
        if (settings.retainDays == 0) {
            return;
        }
        List<Retention.Expired> expired =
                Retention.find(settings.directory, settings.retainDays, appender.now(), problems::report);
        if (expired.isEmpty()) {
            return;
        }
        // Nothing goes until the orders that are still open in it are in the resume file, and its going is signed.
        durability.settle(false, false);
        compact();
        for (Retention.Expired old : expired) {
            if (old.last() != null) {
                appender.append(Expiries.record(old.last(), QueueFiles.nameOf(old.file())));
            }
        }
        durability.settle(true, false);
        for (Retention.Expired old : expired) {
            Files.deleteIfExists(
                    QueueFiles.of(settings.directory, QueueFiles.epochDayOf(old.file()), QueueFiles.CHECKPOINTS));
            Files.delete(old.file());
            // One by one, so that a power cut leaves no gap.
            SmallFiles.forceNames(settings.directory);
        }
    }

    /** One thread calls it at a time. It takes no lock, since the copy may be on a share that hangs. */
    void copyCheckpoint() throws IOException {
        Checkpoint latest = durability.latest();
        if (settings.checkpointCopy != null && latest != null && !latest.equals(copied)) {
            CheckpointFiles.append(settings.checkpointCopy, latest);
            copied = latest;
        }
    }
}

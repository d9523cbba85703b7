package io.lxdesk.audit;

import io.lxdesk.audit.internal.OpenJournal;
import io.lxdesk.audit.internal.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * A journal's settings. Immutable: each method returns a new builder, and throws {@link IllegalArgumentException} for a
 * value out of range. Any thread may use one.
 */
public final class JournalBuilder {
    private static final Duration LONGEST = Duration.ofDays(1);
    private static final long LEAST_RESERVE = 16 << 20;

    private final Settings settings;

    JournalBuilder(Settings settings) {
        this.settings = settings;
    }

    /** How often records are forced to disk, off the order path: about the most that a power cut loses. One second. */
    public JournalBuilder syncEvery(Duration interval) {
        return with(next -> next.syncEvery = checked(interval));
    }

    /**
     * Whether a request waits until its record is on disk, so that a power cut loses the record of nothing that was
     * sent. The sending thread waits, even if that is an I/O thread. False by default.
     */
    public JournalBuilder syncBeforeSend(boolean sync) {
        return with(next -> next.syncBeforeSend = sync);
    }

    /** Signs checkpoints of the chain. Give each journal a key of its own, so that none can pass for another. */
    public JournalBuilder checkpoints(CheckpointKey key) {
        return with(next -> next.signer = key.signer());
    }

    /** How often new records are signed, besides at each open and close. Ten seconds. */
    public JournalBuilder checkpointEvery(Duration interval) {
        return with(next -> next.checkpointEvery = checked(interval));
    }

    /**
     * Also adds checkpoints to this file, which belongs where the journal's host cannot take them back. Opening then
     * refuses a journal that disagrees with the last one there.
     */
    public JournalBuilder copyCheckpointsTo(Path file) {
        return with(next -> next.checkpointCopy = file);
    }

    /** Encrypts new records under the newest key. From then on the journal opens only with its keys. */
    public JournalBuilder encrypt(JournalKeys keys) {
        return with(next -> next.keys = keys.ring);
    }

    /** Removes a day's records once so many whole days have followed it. By default none is removed. */
    public JournalBuilder retainDays(int days) {
        require(days >= 1, "records are kept for at least one day");
        return with(next -> next.retainDays = days);
    }

    /** The free space under which new orders stop, and only what ends the open ones is recorded. 64 MiB. */
    public JournalBuilder reserveBytes(long bytes) {
        require(bytes >= LEAST_RESERVE, "the reserve is at least 16 MiB");
        return with(next -> next.reserveBytes = bytes);
    }

    /** About the most records that a restart reads, besides those of unfinished orders. 250,000. */
    public JournalBuilder resumeEvery(long records) {
        require(records >= 1, "the number of records is at least 1");
        return with(next -> next.resumeEvery = records);
    }

    /**
     * Hears of a torn tail, a disk that is nearly full and a chore that fails, on the thread that found it, and must
     * not close the journal. By default they go to the platform's logger.
     */
    public JournalBuilder onProblem(Consumer<String> listener) {
        return with(next -> next.onProblem = listener);
    }

    /** Stamps the records and so chooses their daily file, in nanoseconds since 1970. One thread calls it at a time. */
    public JournalBuilder clock(LongSupplier epochNanos) {
        return with(next -> next.clock = epochNanos);
    }

    /** Reads the free bytes ten times a second, in place of the file system: for a quota that it does not show. */
    public JournalBuilder freeSpace(LongSupplier bytes) {
        return with(next -> next.freeSpace = bytes);
    }

    /**
     * Opens or creates the journal, and goes on from its last record.
     *
     * @throws IllegalStateException listing the JVM flags that are missing, if any
     * @throws UncheckedIOException if the directory cannot be used, has another writer, has lost records that were on
     *     disk, or needs a key that was not given
     */
    public Journal open() {
        require(settings.checkpointCopy == null || settings.signer != null, "a copy of checkpoints needs their key");
        return new Journal(OpenJournal.open(settings));
    }

    private JournalBuilder with(Consumer<Settings> change) {
        Settings next = settings.copy();
        change.accept(next);
        return new JournalBuilder(next);
    }

    private static Duration checked(Duration interval) {
        require(
                interval.compareTo(LONGEST) <= 0 && interval.toMillis() >= 1,
                "the interval is from a millisecond to a day");
        return interval;
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalArgumentException(rule);
        }
    }
}

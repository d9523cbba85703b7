package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a journal goes on, before Chronicle touches it. It checks the chain from the stored head to the end, and
 * changes nothing unless that is sound: a new head and new records would hide a loss. Its owner holds the {@link
 * WriterLock}.
 */
final class Recovery {

    final Head head;

    /** The earliest day whose file keeps the records in order. */
    final long firstOpenDay;

    /** What was set aside, or null. */
    final @Nullable String torn;

    private Recovery(Head head, long firstOpenDay, @Nullable String torn) {
        this.head = head;
        this.firstOpenDay = firstOpenDay;
        this.torn = torn;
    }

    static Recovery run(Settings settings) throws IOException {
        Path directory = settings.directory;
        List<Path> files = QueueFiles.in(directory);
        boolean isNew = files.isEmpty() && !Files.exists(directory.resolve(HeadFile.NAME));
        HeadFile stored = isNew ? HeadFile.NEW : HeadFile.load(directory);
        try (Links links = new Links(directory, stored)) {
            requireWhole(files);
            follow(links, stored);
            Head reached = links.head();
            boolean tear = links.tear() != null;
            requireKey(links.records, reached.records(), settings.keys);
            requireInChain(CheckpointFiles.latestIn(directory), links.records, reached, "its last checkpoint");
            Path copy = settings.checkpointCopy;
            if (copy != null && Files.exists(copy)) {
                requireInChain(CheckpointFiles.lastOf(copy), links.records, reached, "the last checkpoint in " + copy);
            }
            // A killed writer's last records are still only in memory.
            int firstUnsynced = links.records.seek(stored.head().records()) ? links.records.fileIndex() : 0;
            Repair repair = new Repair(links.records, reached, stored.closed());
            repair.run(tear);
            for (Path file : files.subList(firstUnsynced, files.size())) {
                if (!stored.closed() && Files.exists(file)) {
                    SmallFiles.force(file);
                }
            }
            SmallFiles.forceNames(directory);
            new HeadFile(reached, false).store(directory);
            long lastDay = files.isEmpty() ? 0 : QueueFiles.epochDayOf(files.get(files.size() - 1));
            return new Recovery(reached, Math.max(lastDay, repair.firstOpenDay()), repair.setAside());
        } catch (Damage e) {
            throw new IOException(
                    "it is damaged (" + e.getMessage() + "); verify it, keep it as evidence, and start a new journal",
                    e);
        }
    }

    /** Sizes alone, since reading every file would make opening slower each day. */
    private static void requireWhole(List<Path> files) throws IOException {
        for (Path file : files.subList(0, Math.max(0, files.size() - 1))) {
            if (Files.size(file) < QueueFile.FIRST_RECORD_AT) {
                throw new Damage(QueueFiles.nameOf(file) + " is cut short");
            }
        }
    }

    private static void follow(Links links, HeadFile stored) throws IOException {
        long synced = stored.head().records();
        boolean found = synced > 1 && links.records.rewind().seek(synced - 1);
        links.startAfter(found ? links.record.sequence() : 0);
        while (links.next()) {
            if (stored.closed() && links.reached() > synced) {
                throw new Damage("record " + links.reached() + " follows the one at which it was closed");
            }
        }
        if (links.reached() < synced) {
            throw new Damage("record " + synced + ", which " + HeadFile.NAME + " names, is missing");
        }
    }

    /** Else a forgotten or mistaken key would go unnoticed until the records were needed. */
    private static void requireKey(StoredRecords records, long last, Keyring keys) throws IOException {
        StoredRecord record = records.record;
        for (long sequence = last; sequence > 0 && records.seek(sequence); sequence--) {
            // The journal's own records are in the clear either way.
            if (record.array[record.offset + RecordFormat.KIND_AT] != AuditKind.JOURNAL.code()) {
                try {
                    new RecordDecoder(keys).decode(record);
                    return;
                } catch (IllegalArgumentException e) {
                    throw new IOException(e.getMessage(), e);
                } catch (Damage e) {
                    throw new IOException(Links.bad(sequence, e).getMessage(), e);
                }
            }
        }
    }

    /** Signing on from a chain that was rewritten or rolled back would vouch for it. */
    private static void requireInChain(@Nullable Checkpoint latest, StoredRecords records, Head reached, String what)
            throws IOException {
        if (latest == null || latest.head().records() == 0) {
            return;
        }
        long sequence = latest.head().records();
        if (sequence > reached.records()) {
            throw new Damage("record " + sequence + ", which " + what + " names, is missing");
        }
        Head found = records.headAt(sequence);
        if (found != null && !found.equals(latest.head())) {
            throw new Damage(what + " has another hash for record " + sequence);
        }
    }
}

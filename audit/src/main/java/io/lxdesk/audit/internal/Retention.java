package io.lxdesk.audit.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the files that are old enough to go. One thread uses it. */
final class Retention {
    /** A file that may go, and the last link in it; null if it has no record. */
    record Expired(Path file, @Nullable Head last) {}

    private Retention() {}

    /** Oldest first. It reads each of them whole, and stops at one that is unsound, since that is evidence. */
    static List<Expired> find(Path directory, int days, long epochNanos, Consumer<String> onProblem)
            throws IOException {
        List<Expired> expired = new ArrayList<>();
        long oldest = 0;
        try (Links links = Links.in(directory)) {
            List<Path> files = links.records.rewind().files();
            if (files.size() < 2) {
                return expired;
            }
            // A clock that leaps ahead starts one new file, and so takes a day to be believed.
            long today = Math.min(
                    TimeUnit.NANOSECONDS.toDays(epochNanos), QueueFiles.epochDayOf(files.get(files.size() - 2)) + 1);
            long firstKeptDay = today - days;
            if (QueueFiles.epochDayOf(files.get(0)) >= firstKeptDay) {
                return expired;
            }
            oldest = links.oldest();
            collect(links, firstKeptDay, forwarded(directory), expired);
        } catch (Damage e) {
            onProblem.accept("old records are kept, since they are evidence: " + e.getMessage());
        }
        // With its predecessor gone, the oldest record's time could be anything. A later one must show the age.
        for (Expired old : expired) {
            if (oldest <= 1 || (old.last() != null && old.last().records() != oldest)) {
                return expired;
            }
        }
        return List.of();
    }

    /** A file is passed once the record after its last has been checked, so the newest record always stays. */
    private static void collect(Links links, long firstKeptDay, long forwarded, List<Expired> expired)
            throws IOException {
        links.startAtOldest();
        List<Path> files = links.records.files();
        byte[] hash = new byte[RecordFormat.HASH_SIZE];
        long last = 0;
        int lastFile = -1;
        while (links.next()) {
            StoredRecord record = links.record;
            for (int file = expired.size(); file < links.records.fileIndex(); file++) {
                if (QueueFiles.epochDayOf(files.get(file)) >= firstKeptDay) {
                    return;
                }
                expired.add(new Expired(
                        files.get(file),
                        file == lastFile ? new Head(last, HexFormat.of().formatHex(hash)) : null));
            }
            // The record's own time counts too, since anyone can rename a file.
            if (record.sequence() > forwarded || record.epochNanos() >= TimeUnit.DAYS.toNanos(firstKeptDay)) {
                return;
            }
            last = record.sequence();
            lastFile = links.records.fileIndex();
            System.arraycopy(record.array, record.hashAt(), hash, 0, hash.length);
        }
    }

    /** The last record that every forwarder has delivered. */
    private static long forwarded(Path directory) throws IOException {
        long least = Long.MAX_VALUE;
        for (Path cursor : QueueFiles.endingIn(directory, CursorFile.SUFFIX)) {
            least = Math.min(least, CursorFile.load(cursor).records());
        }
        return least;
    }
}

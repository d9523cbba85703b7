package io.lxdesk.audit.internal;

import io.lxdesk.audit.JournalRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Finds records without reading a journal from its start. Any thread may call it. */
public final class Search {
    private static final int FIRST_BLOCK = 1 << 10;
    private static final int LARGEST_BLOCK = 1 << 17;

    private Search() {}

    public static long lastSequence(Path directory) throws IOException {
        try (StoredRecords records = new StoredRecords(directory).rewind()) {
            return records.seek(Long.MAX_VALUE) ? records.record.sequence() : 0;
        }
    }

    /** The last record in the files of days before this one; zero if there are none, or no later records. */
    static long lastBefore(StoredRecords records, long day) throws IOException {
        List<Path> files = records.files();
        if (files.isEmpty() || QueueFiles.epochDayOf(files.get(0)) >= day) {
            return 0;
        }
        int file = 0;
        while (file < files.size() && (QueueFiles.epochDayOf(files.get(file)) < day || records.firstOf(file) == 0)) {
            file++;
        }
        boolean found = records.seek(file < files.size() ? records.firstOf(file) - 1 : Long.MAX_VALUE);
        // Its own time counts too, since anyone can rename a file.
        return found && TimeUnit.NANOSECONDS.toDays(records.record.epochNanos()) < day ? records.record.sequence() : 0;
    }

    /** Newest first. A chain is read forwards, so this steps back a block at a time. */
    public static List<JournalRecord> page(Source source, long fromDay, Source.Filter filter, long before, int limit)
            throws IOException {
        List<JournalRecord> page = new ArrayList<>();
        RecordDecoder decoder = new RecordDecoder(source.keys());
        try (Links links = Links.in(source.directory())) {
            long floor = Math.max(lastBefore(links.records.rewind(), fromDay), links.oldest() - 1);
            long end = links.records.seek(before - 1) ? links.record.sequence() : 0;
            if (end < before - 1 && before > links.oldest()) {
                links.requireNothingLostAfter(end);
            }
            for (int block = FIRST_BLOCK; end > floor && page.size() < limit; ) {
                Progress.requireWanted();
                long start = Math.max(floor, end - block);
                Deque<StoredRecord> found = new ArrayDeque<>();
                links.startAfter(start);
                while (links.reached() < end && links.next()) {
                    if (filter.matches(links.decode(decoder), links.record.epochNanos())) {
                        found.push(links.record.copy());
                        if (page.size() + found.size() > limit) {
                            found.removeLast();
                        }
                    }
                }
                found.forEach(record -> page.add(RecordDecoder.toRecord(decoder.decode(record), record)));
                end = start;
                block = Math.min(2 * block, LARGEST_BLOCK);
            }
        }
        return List.copyOf(page);
    }
}

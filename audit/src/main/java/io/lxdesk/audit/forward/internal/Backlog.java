package io.lxdesk.audit.forward.internal;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.JournalTail;
import io.lxdesk.audit.internal.Head;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The records that one target has yet to get, a bounded batch at a time. For one thread at a time. */
public final class Backlog implements AutoCloseable {
    private static final int MAX_RECORDS = 2000;
    private static final int MAX_CHARS = 1 << 19;

    private final JournalReader reader;
    private final Cursor cursor;
    private final List<Sink.Line> batch = new ArrayList<>();
    private int chars;

    /** The most records to give at once, and how many of the batch were given last. */
    private int limit = MAX_RECORDS;

    private int given;
    private Head delivered;
    private @Nullable JournalTail tail;
    private @Nullable RuntimeException unreadable;

    private Backlog(JournalReader reader, Cursor cursor) {
        this.reader = reader;
        this.cursor = cursor;
        this.delivered = cursor.stored();
    }

    /** Throws {@link IllegalStateException} if the cursor is in use, or is not one of this journal. */
    public static Backlog open(JournalReader reader, Path cursors, String target) throws IOException {
        Backlog backlog = new Backlog(reader, Cursor.take(cursors, target));
        try {
            backlog.tail = backlog.resume();
            return backlog;
        } catch (RuntimeException e) {
            backlog.close();
            throw e;
        }
    }

    private JournalTail resume() {
        long sequence = delivered.records();
        if (sequence == 0) {
            return reader.tail(0);
        }
        try {
            requireCursorRecord();
            return reader.tail(sequence);
        } catch (IllegalStateException e) {
            throw new IllegalStateException(
                    cursor.file + " is at record " + sequence + ", but " + e.getMessage()
                            + ". Find out why the journal has changed; deleting the cursor sends all of it again",
                    e);
        }
    }

    private void requireCursorRecord() {
        long sequence = delivered.records();
        JournalRecord found;
        try {
            found = firstAfter(sequence - 1);
        } catch (IllegalStateException e) {
            found = firstAfter(0);
            if (found == null || found.sequence() != sequence + 1) {
                throw e;
            }
        }
        if (found == null) {
            throw new IllegalStateException("the journal ends before it");
        }
        if (found.sequence() == sequence && !found.hash().equals(delivered.hash())) {
            throw new IllegalStateException("its hash was " + delivered.hash() + " and is now " + found.hash());
        }
        // Otherwise retention has taken that record. Opening the tail refuses if the next is gone too.
    }

    private @Nullable JournalRecord firstAfter(long sequence) {
        try (JournalTail peek = reader.tail(sequence)) {
            return peek.next();
        }
    }

    Head delivered() {
        return delivered;
    }

    /**
     * The same records until they are confirmed, and any that have come since. All are on disk. The sound records
     * before damage are given first, and then it throws.
     */
    List<Sink.Line> next() {
        // If the last store failed, sending more would only add to what a restart repeats.
        cursor.moveTo(delivered);
        if (unreadable == null) {
            fill();
        }
        RuntimeException failure = unreadable;
        if (failure != null && batch.isEmpty()) {
            rewind();
            throw failure;
        }
        given = Math.min(limit, batch.size());
        return List.copyOf(batch.subList(0, given));
    }

    /** The target did not take those in time. A slow one would never take as many. */
    void giveFewer() {
        if (given > 0) {
            limit = Math.max(1, given / 2);
        }
    }

    private void fill() {
        JournalTail open = tail == null ? resume() : tail;
        tail = open;
        int before = batch.size();
        try {
            JournalRecord record;
            while (!isFull() && (record = open.next()) != null) {
                String json = record.toJson();
                batch.add(new Sink.Line(record, json));
                chars += json.length();
            }
        } catch (RuntimeException e) {
            unreadable = e;
        }
        try {
            if (batch.size() > before) {
                open.sync();
            }
        } catch (RuntimeException e) {
            rewind();
            throw e;
        }
    }

    private boolean isFull() {
        return batch.size() >= MAX_RECORDS || chars >= MAX_CHARS;
    }

    /** Whether the batch reaches to the journal's end, as that was when it was read. */
    boolean isLastBatch() {
        return !isFull() && unreadable == null && given == batch.size();
    }

    /** The target has the records that were given last. */
    void confirm() {
        if (given > 0) {
            List<Sink.Line> taken = batch.subList(0, given);
            JournalRecord last = taken.get(given - 1).record();
            delivered = new Head(last.sequence(), last.hash());
            chars -= taken.stream().mapToInt(line -> line.json().length()).sum();
            taken.clear();
            limit = given < limit ? limit : Math.min(MAX_RECORDS, limit + limit / 8 + 1);
            given = 0;
            cursor.moveTo(delivered);
        }
    }

    private void rewind() {
        JournalTail open = tail;
        tail = null;
        unreadable = null;
        batch.clear();
        given = 0;
        chars = 0;
        if (open != null) {
            open.close();
        }
    }

    @Override
    public void close() {
        try {
            rewind();
        } finally {
            cursor.close();
        }
    }
}

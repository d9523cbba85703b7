package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A journal's records from any place, each checked against the one before. It ends at a torn tail, and throws {@link
 * Damage} at anything else that is wrong. One thread uses it at a time.
 */
final class Links implements AutoCloseable {
    final StoredRecords records;

    /** The one just read. */
    final StoredRecord record;

    private final Chain chain = new Chain();
    private final Path directory;
    private HeadFile stored;
    private boolean takesAnyFirst;
    private @Nullable String tear;

    /** Load the head before making this: a live writer moves it past where the reading will end. */
    Links(Path directory, HeadFile stored) {
        this.records = new StoredRecords(directory);
        this.record = records.record;
        this.directory = directory;
        this.stored = stored;
    }

    /** For readers that leave the head's own faults to verification. */
    static Links in(Path directory) {
        Links links = new Links(directory, HeadFile.NEW);
        links.reloadHead();
        return links;
    }

    /** Call it before starting again, to hold the records against what has been synced since. */
    void reloadHead() {
        try {
            stored = HeadFile.load(directory);
        } catch (IOException e) {
            stored = HeadFile.NEW;
        }
    }

    /** Throws if the records end here, and the head counts more. */
    void requireNothingLostAfter(long end) {
        if (end < stored.head().records()) {
            throw new Damage(stored.lossAfter(end));
        }
    }

    /** If earlier records are gone, nothing here shows that the oldest one follows them. */
    void startAtOldest() throws IOException {
        restart(Head.EMPTY);
        takesAnyFirst = true;
    }

    /** Takes that record's stored hash on trust. Zero, or the record just before the oldest, starts at the oldest. */
    void startAfter(long sequence) throws IOException {
        restart(Head.EMPTY);
        Head found = sequence == 0 ? null : records.headAt(sequence);
        if (found != null) {
            chain.startAt(found);
            return;
        }
        long oldest = oldest();
        if (sequence != 0 && sequence != oldest - 1) {
            throw new Damage(
                    sequence < oldest
                            ? "record " + (sequence + 1) + " is no longer kept: the oldest is " + oldest
                            : "record " + sequence + " is missing");
        }
        startAtOldest();
    }

    /** Goes on from a link that is known, and sees what has been written since. */
    void resume(Head after) throws IOException {
        restart(after);
        if (after.records() == 0 || !records.seek(after.records())) {
            records.rewind();
        } else if (record.sequence() != after.records()) {
            throw new Damage("record " + after.records() + " is missing");
        } else if (!record.head().equals(after)) {
            throw new Damage("record " + after.records() + " has been replaced");
        }
    }

    private void restart(Head head) throws IOException {
        records.rewind();
        chain.startAt(head);
        takesAnyFirst = false;
        tear = null;
    }

    /** The sequence of the oldest record, or zero if there is none. It loses the place. */
    long oldest() throws IOException {
        long first = 0;
        for (int file = 0; first == 0 && file < records.files().size(); file++) {
            first = records.firstOf(file);
        }
        return first;
    }

    /** False at the end. */
    boolean next() throws IOException {
        try {
            if (tear != null || !records.next()) {
                return false;
            }
            stored.requireAgreesWith(record);
            if (takesAnyFirst && record.sequence() > 1 && !isRenumberedFirst()) {
                chain.startAt(record.head());
            } else {
                chain.link(record);
            }
            takesAnyFirst = false;
            return true;
        } catch (Damage e) {
            if (isTorn(e.couldBeTorn())) {
                tear = e.getMessage();
                return false;
            }
            throw bad(chain.records() + 1, e);
        }
    }

    /** Else the first record with its number edited would pass for the oldest of a journal whose start has expired. */
    private boolean isRenumberedFirst() {
        StoredRecord renumbered = record.copy();
        RecordFormat.LONGS.set(renumbered.array, RecordFormat.SEQUENCE_AT, 1L);
        try {
            new Chain().link(renumbered);
            return true;
        } catch (Damage e) {
            return false;
        }
    }

    private boolean isTorn(boolean looksSo) throws IOException {
        if (stored.closed() || chain.records() < stored.head().records()) {
            return false;
        }
        return looksSo
                || (records.hasFile() && records.file().recordHasHole())
                || (records.hasFile() && records.followsUnsealedFile() && record.sequence() > chain.records() + 1);
    }

    /** The fields of the record just read. */
    AuditEvent decode(RecordDecoder decoder) {
        try {
            return decoder.decode(record);
        } catch (Damage e) {
            throw bad(record.sequence(), e);
        }
    }

    static Damage bad(long sequence, Damage why) {
        return new Damage("record " + sequence + " is bad: " + why.getMessage());
    }

    /** The sequence of the last sound record. */
    long reached() {
        return chain.records();
    }

    Head head() {
        return chain.head();
    }

    /** After the end: what was wrong there, if it was a power cut's work. */
    @Nullable
    String tear() {
        return tear;
    }

    @Override
    public void close() throws IOException {
        records.close();
    }
}

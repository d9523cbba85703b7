package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.Unfinished;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the resume file up with the journal. It reads each record once, and allocates little. One thread uses it at a
 * time, and drops it if it throws.
 */
final class Compactor {
    private final Path directory;
    private final Keyring keys;
    private final RecordDecoder decoder;
    private final ResumeFile file;
    private final Links links;
    private final Unfinished unfinished = new Unfinished();

    /** The records that may be needed, oldest first, and what each belongs to. */
    private long[] sequences = new long[1 << 15];

    private long[] owners = new long[sequences.length];
    private int count;

    /** The file's link; null until it has been read. */
    private @Nullable Head reach;

    private int written;

    Compactor(Path directory, Keyring keys) {
        this.directory = directory;
        this.keys = keys;
        this.decoder = new RecordDecoder(keys);
        this.file = new ResumeFile(directory);
        this.links = new Links(directory, HeadFile.NEW);
    }

    @SuppressWarnings("ReferenceEquality") // A rotation makes a new ring.
    boolean reads(Keyring current) {
        return keys == current;
    }

    /** How many records the file holds. */
    int size() {
        return count;
    }

    /** The link must be on disk, so that a power cut cannot leave the file ahead of the records. */
    void advanceTo(Head target) throws IOException {
        try (links) {
            if (reach == null) {
                reach = Restart.begin(links, file, record -> note(decoder.decode(record), record))
                        ? links.head()
                        : Head.EMPTY;
            } else {
                if (!reach.equals(file.check())) {
                    throw new Damage(ResumeFile.NAME + " in " + directory + " has been replaced");
                }
                links.resume(reach);
            }
            long before = reach.records();
            while (links.reached() < target.records() && links.next()) {
                note(links.decode(decoder), links.record);
            }
            if (!links.head().equals(target)) {
                throw new Damage("record " + target.records() + " is not the one that was written");
            }
            sift();
            file.write(target, out -> copy(before, out));
            reach = target;
        }
    }

    private void note(AuditEvent event, StoredRecord record) {
        long owner = unfinished.note(event);
        if (owner == Unfinished.NONE) {
            return;
        }
        if (count == sequences.length) {
            sift();
            if (count > sequences.length / 2) {
                sequences = Arrays.copyOf(sequences, 2 * sequences.length);
                owners = Arrays.copyOf(owners, sequences.length);
            }
        }
        sequences[count] = record.sequence();
        owners[count++] = owner;
    }

    private void sift() {
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (unfinished.isNeeded(owners[i])) {
                sequences[kept] = sequences[i];
                owners[kept++] = owners[i];
            }
        }
        count = kept;
    }

    private void copy(long before, ResumeFile.Reader out) throws IOException {
        written = 0;
        if (before > 0) {
            file.read(record -> take(record, out));
        }
        StoredRecords records = links.records;
        for (boolean placed = false; written < count; placed = true) {
            long wanted = sequences[written];
            boolean near = placed && wanted - records.record.sequence() <= 16 * QueueIndex.SPACING;
            if (!(near ? records.next() : records.seek(wanted)) || records.record.sequence() > wanted) {
                throw new Damage("record " + wanted + " is missing");
            }
            if (!take(records.record, out) && !near) {
                throw new Damage("record " + wanted + " is missing");
            }
        }
    }

    private boolean take(StoredRecord record, ResumeFile.Reader out) throws IOException {
        if (written == count || record.sequence() != sequences[written]) {
            return false;
        }
        out.read(record);
        written++;
        return true;
    }
}

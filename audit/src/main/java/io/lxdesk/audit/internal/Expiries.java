package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the records before a journal's oldest were let go by its writer, who says so in a later record, and were
 * not taken away. One thread uses it once.
 */
final class Expiries {
    static final String OPERATION = "expire";

    private @Nullable StoredRecord oldest;
    private Head accountedFor = Head.EMPTY;
    private long witness;

    /** The keys under which the writer of that record has signed it. */
    private final Set<String> signers = new HashSet<>();

    static AuditEvent record(Head last, String file) {
        return new AuditEvent()
                .begin(AuditKind.JOURNAL)
                .set(AuditField.OPERATION, OPERATION)
                .set(AuditField.STATUS, "expired")
                .set(AuditField.LAST_SEQUENCE, last.records())
                .set(AuditField.DIGEST, HexFormat.of().parseHex(last.hash()))
                .set(AuditField.DETAIL, file);
    }

    void startsWith(StoredRecord first) {
        oldest = first.copy();
    }

    void read(AuditEvent event, long sequence) {
        if (oldest == null || event.kind() != AuditKind.JOURNAL) {
            return;
        }
        long last = event.number(AuditField.LAST_SEQUENCE);
        byte[] hash = event.bytes(AuditField.DIGEST);
        if (OPERATION.contentEquals(event.text(AuditField.OPERATION))
                && hash.length == RecordFormat.HASH_SIZE
                && last >= accountedFor.records()
                && last < oldest.sequence()) {
            Head named = new Head(last, HexFormat.of().formatHex(hash));
            if (!named.equals(accountedFor)) {
                signers.clear();
            }
            accountedFor = named;
            witness = sequence;
        }
    }

    void signed(Checkpoint checkpoint) {
        if (witness > 0
                && checkpoint.from() <= witness
                && witness <= checkpoint.head().records()) {
            signers.add(checkpoint.key());
        }
    }

    /** The last link that is sound, if the start is not. */
    Head accountedFor() {
        return accountedFor;
    }

    /** Call it at the end, with the keys that count; none if no signature is needed. Null if the start is in order. */
    @Nullable
    String problem(Set<String> keys) {
        if (oldest == null) {
            return null;
        }
        if (accountedFor.records() != oldest.sequence() - 1) {
            return "record " + (accountedFor.records() + 1) + " is missing: the oldest here is " + oldest.sequence()
                    + ", and no record says that those before it expired";
        }
        if (!keys.isEmpty() && Collections.disjoint(keys, signers)) {
            accountedFor = Head.EMPTY;
            return "record 1 is missing: record " + witness
                    + " says that it expired, and its writer has not signed that with a trusted key";
        }
        try {
            new Chain().startAt(accountedFor).link(oldest);
            return null;
        } catch (Damage e) {
            return Links.bad(oldest.sequence(), e).getMessage();
        }
    }
}

package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.util.HexFormat;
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
    private boolean signed;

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
            signed &= named.equals(accountedFor);
            accountedFor = named;
            witness = sequence;
        }
    }

    /** The writer of these records has signed them. */
    void signed(long from, long to) {
        signed |= from <= witness && witness <= to;
    }

    /** The last link that is sound, if the start is not. */
    Head accountedFor() {
        return accountedFor;
    }

    /** Call it at the end. Null if the start is in order. */
    @Nullable
    String problem(boolean needsSignature) {
        if (oldest == null) {
            return null;
        }
        if (accountedFor.records() != oldest.sequence() - 1) {
            return "record " + (accountedFor.records() + 1) + " is missing: the oldest here is " + oldest.sequence()
                    + ", and no record says that those before it expired";
        }
        if (needsSignature && !signed) {
            accountedFor = Head.EMPTY;
            return "record 1 is missing: record " + witness
                    + " says that it expired, and its writer has not signed that";
        }
        try {
            new Chain().startAt(accountedFor).link(oldest);
            return null;
        } catch (Damage e) {
            return Links.bad(oldest.sequence(), e).getMessage();
        }
    }
}

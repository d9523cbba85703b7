package io.lxdesk.audit.internal;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;

/** Checks that each record follows the one before, without allocating. One thread uses it at a time. */
final class Chain {
    private final MessageDigest sha256 = RecordFormat.newDigest();
    private final byte[] hash = new byte[RecordFormat.HASH_SIZE];
    private final byte[] computed = new byte[RecordFormat.HASH_SIZE];
    private long records;

    /** Takes this as the end so far, on trust. */
    Chain startAt(Head head) {
        records = head.records();
        System.arraycopy(HexFormat.of().parseHex(head.hash()), 0, hash, 0, hash.length);
        return this;
    }

    /** Moves on to the record, or throws {@link Damage} and stays. */
    void link(StoredRecord record) {
        if (record.sequence() != records + 1) {
            throw new Damage("the record in its place has sequence " + record.sequence());
        }
        int hashAt = record.hashAt();
        sha256.update(hash);
        sha256.update(record.array, record.offset, hashAt - record.offset);
        RecordFormat.finish(sha256, computed, 0);
        if (!Arrays.equals(computed, 0, computed.length, record.array, hashAt, hashAt + computed.length)) {
            throw new Damage("its hash does not match its content and the record before it");
        }
        System.arraycopy(computed, 0, hash, 0, hash.length);
        records++;
    }

    long records() {
        return records;
    }

    Head head() {
        return new Head(records, HexFormat.of().formatHex(hash));
    }
}

package io.lxdesk.audit.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The layout of a record, which docs/audit-format.md describes. Numbers are big-endian. */
final class RecordFormat {
    /** The version of a record whose fields are in the clear. */
    static final int CLEAR = 1;

    /** The version of a record whose fields are encrypted. */
    static final int SEALED = 2;

    static final int KIND_AT = 1;
    static final int LENGTH_AT = 2;
    static final int SEQUENCE_AT = 6;
    static final int TIME_AT = 14;
    static final int FIELDS_AT = 22;
    static final int HASH_SIZE = 32;

    /** Set in a field's tag if a u16 length and that many bytes follow, rather than an i64. */
    static final int HAS_LENGTH = 0x80;

    /** Longer text and bytes are cut, text with an ellipsis to show it. */
    static final int MAX_FIELD_LENGTH = 4096;

    /** Above a record with every field at its longest, and within the quarter of a block that Chronicle overlaps. */
    static final int MAX_RECORD_SIZE = 7 << 16;

    static final VarHandle SHORTS = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    static final VarHandle INTS = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private RecordFormat() {}

    static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JVM has no SHA-256", e);
        }
    }

    static void finish(MessageDigest sha256, byte[] into, int at) {
        try {
            sha256.digest(into, at, HASH_SIZE);
        } catch (DigestException e) {
            throw new IllegalStateException(e);
        }
    }
}

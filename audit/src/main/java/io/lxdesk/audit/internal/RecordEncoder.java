package io.lxdesk.audit.internal;

import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.WireBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Writes and chains records without allocating. The previous hash lies just before the record in one array, so that
 * one pass hashes both. One thread uses it at a time.
 */
public final class RecordEncoder {
    public static final int RECORD_OFFSET = RecordFormat.HASH_SIZE;

    private final MessageDigest sha256 = RecordFormat.newDigest();
    private final WireBuffer buffer = new WireBuffer(1024);
    private final StoredRecord record = new StoredRecord();
    private @Nullable RecordCipher cipher;
    private long records;

    public RecordEncoder(Head head) {
        records = head.records();
        buffer.put(HexFormat.of().parseHex(head.hash()));
    }

    /** Encrypts later records under the ring's current key. */
    public void encryptWith(Keyring keys) {
        cipher = keys.current().isEmpty() ? null : new RecordCipher(keys);
    }

    /** Makes the next record. The chain does not move on until {@link #commit}. */
    public void encode(AuditEvent event, long epochNanos) {
        // The journal's own records stay in the clear, so that it can be verified without its keys.
        RecordCipher sealer = event.kind() == AuditKind.JOURNAL ? null : cipher;
        buffer.truncate(RECORD_OFFSET);
        buffer.claim(RecordFormat.FIELDS_AT);
        if (sealer != null) {
            buffer.put(sealer.nextLabel());
        }
        putFields(event, buffer);
        buffer.claim(sealer == null ? RecordFormat.HASH_SIZE : RecordCipher.TAG_SIZE + RecordFormat.HASH_SIZE);
        int hashAt = buffer.length() - RecordFormat.HASH_SIZE;
        byte[] bytes = buffer.array();
        bytes[RECORD_OFFSET] = (byte) (sealer == null ? RecordFormat.CLEAR : RecordFormat.SEALED);
        bytes[RECORD_OFFSET + RecordFormat.KIND_AT] = (byte) event.kind().code();
        RecordFormat.INTS.set(bytes, RECORD_OFFSET + RecordFormat.LENGTH_AT, recordLength());
        RecordFormat.LONGS.set(bytes, RECORD_OFFSET + RecordFormat.SEQUENCE_AT, records + 1);
        RecordFormat.LONGS.set(bytes, RECORD_OFFSET + RecordFormat.TIME_AT, epochNanos);
        if (sealer != null) {
            record.wrap(bytes, RECORD_OFFSET, recordLength());
            sealer.seal(record);
        }
        sha256.update(bytes, 0, hashAt);
        RecordFormat.finish(sha256, bytes, hashAt);
    }

    /** An event's fields as they stand in a record. Any thread may call it. */
    public static byte[] fieldsOf(AuditEvent event) {
        WireBuffer buffer = new WireBuffer(1024);
        putFields(event, buffer);
        byte[] fields = buffer.toByteArray();
        // They may hold a signature that is never sent.
        Arrays.fill(buffer.array(), (byte) 0);
        return fields;
    }

    private static void putFields(AuditEvent event, WireBuffer buffer) {
        byte[] prepared = event.prepared();
        if (prepared != null) {
            buffer.put(prepared);
        }
        for (AuditField field = event.next(null); field != null; field = event.next(field)) {
            putField(event, field, buffer);
        }
    }

    private static void putField(AuditEvent event, AuditField field, WireBuffer buffer) {
        AuditField.Type type = field.type();
        if (type != AuditField.Type.TEXT && type != AuditField.Type.BYTES) {
            int at = buffer.claim(1 + Long.BYTES);
            byte[] bytes = buffer.array();
            bytes[at] = (byte) field.code();
            RecordFormat.LONGS.set(bytes, at + 1, event.number(field));
            return;
        }
        int lengthAt = buffer.claim(1 + Short.BYTES) + 1;
        buffer.array()[lengthAt - 1] = (byte) (field.code() | RecordFormat.HAS_LENGTH);
        if (type == AuditField.Type.BYTES) {
            byte[] value = event.bytes(field);
            buffer.put(value, 0, Math.min(value.length, RecordFormat.MAX_FIELD_LENGTH));
        } else {
            putText(event.text(field), buffer);
        }
        RecordFormat.SHORTS.set(buffer.array(), lengthAt, (short) (buffer.length() - lengthAt - Short.BYTES));
    }

    private static void putText(CharSequence text, WireBuffer buffer) {
        int limit = RecordFormat.MAX_FIELD_LENGTH;
        if (text.length() <= limit) {
            buffer.putUtf8(text);
        } else {
            buffer.putUtf8(text, 0, Character.isHighSurrogate(text.charAt(limit - 1)) ? limit - 1 : limit)
                    .putUtf8("…");
        }
    }

    public byte[] array() {
        return buffer.array();
    }

    public int recordLength() {
        return buffer.length() - RECORD_OFFSET;
    }

    /** The record has been stored: the next one follows it. */
    public void commit() {
        byte[] bytes = buffer.array();
        System.arraycopy(bytes, buffer.length() - RecordFormat.HASH_SIZE, bytes, 0, RecordFormat.HASH_SIZE);
        records++;
    }

    public long records() {
        return records;
    }

    public Head head() {
        return new Head(records, HexFormat.of().formatHex(buffer.array(), 0, RecordFormat.HASH_SIZE));
    }
}

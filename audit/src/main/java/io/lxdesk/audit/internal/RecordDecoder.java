package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.Amounts;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;

/** Reads records, and throws {@link IllegalArgumentException} saying what is wrong with a bad one. */
final class RecordDecoder {
    private static final Map<Integer, AuditKind> KINDS =
            Arrays.stream(AuditKind.values()).collect(Collectors.toMap(AuditKind::code, kind -> kind));
    private static final Map<Integer, AuditField> FIELDS =
            Arrays.stream(AuditField.values()).collect(Collectors.toMap(AuditField::code, field -> field));

    private final MessageDigest sha256 = RecordFormat.newDigest();

    static long sequenceOf(byte[] stored) {
        hashAt(stored);
        return ByteBuffer.wrap(stored).getLong(RecordFormat.SEQUENCE_AT);
    }

    /** The chain's end, if this is its last record. The link to the record before is not checked. */
    static Head headOf(byte[] stored) {
        int hashAt = hashAt(stored);
        return new Head(sequenceOf(stored), HexFormat.of().formatHex(stored, hashAt, hashAt + RecordFormat.HASH_SIZE));
    }

    /** Checks that the record follows {@code previous}, and returns the chain's new end. */
    Head link(byte[] stored, Head previous) {
        Head head = headOf(stored);
        if (head.records() != previous.records() + 1) {
            throw new IllegalArgumentException("the record in its place has sequence " + head.records());
        }
        int hashAt = hashAt(stored);
        sha256.update(HexFormat.of().parseHex(previous.hash()));
        sha256.update(stored, 0, hashAt);
        if (!HexFormat.of().formatHex(sha256.digest()).equals(head.hash())) {
            throw new IllegalArgumentException("its hash does not match its content and the record before it");
        }
        return head;
    }

    /** Fills the event from a record, and returns the record's time. */
    static long decode(byte[] stored, AuditEvent event) {
        ByteBuffer body = ByteBuffer.wrap(stored, 0, hashAt(stored)).position(RecordFormat.FIELDS_AT);
        event.begin(known(KINDS, stored[RecordFormat.KIND_AT], "kind"));
        try {
            while (body.hasRemaining()) {
                AuditField field = known(FIELDS, body.get() & (RecordFormat.HAS_LENGTH - 1), "field");
                switch (field.type()) {
                    case NUMBER, AMOUNT, ID -> event.set(field, body.getLong());
                    case TEXT -> event.set(field, new String(sized(body), UTF_8));
                    case BYTES -> event.set(field, sized(body));
                }
            }
        } catch (BufferUnderflowException e) {
            throw new IllegalArgumentException("a field runs past its end", e);
        }
        return body.getLong(RecordFormat.TIME_AT);
    }

    static JournalRecord toRecord(AuditEvent event, Head link, long epochNanos) {
        Map<AuditField, String> fields = new EnumMap<>(AuditField.class);
        for (AuditField field = event.next(null); field != null; field = event.next(field)) {
            fields.put(
                    field,
                    switch (field.type()) {
                        case NUMBER -> Long.toString(event.number(field));
                        case AMOUNT -> Amounts.format(event.number(field));
                        case ID -> HexFormat.of().toHexDigits(event.number(field));
                        case TEXT -> event.text(field).toString();
                        case BYTES -> "0x" + HexFormat.of().formatHex(event.bytes(field));
                    });
        }
        return new JournalRecord(
                link.records(), Instant.ofEpochSecond(0, epochNanos), event.kind(), fields, link.hash());
    }

    private static int hashAt(byte[] stored) {
        if (stored.length < RecordFormat.FIELDS_AT + RecordFormat.HASH_SIZE) {
            throw new IllegalArgumentException("it is too short to be a record");
        }
        if (stored[0] != RecordFormat.VERSION) {
            throw new IllegalArgumentException(
                    "it has format version " + stored[0] + ", and this release reads version 1");
        }
        if (ByteBuffer.wrap(stored).getInt(RecordFormat.LENGTH_AT) != stored.length) {
            throw new IllegalArgumentException("its length is wrong");
        }
        return stored.length - RecordFormat.HASH_SIZE;
    }

    private static byte[] sized(ByteBuffer body) {
        byte[] value = new byte[Short.toUnsignedInt(body.getShort())];
        body.get(value);
        return value;
    }

    private static <T> T known(Map<Integer, T> byCode, int code, String what) {
        T found = byCode.get(code);
        if (found == null) {
            throw new IllegalArgumentException("it has " + what + " " + code + ", which needs a later release to read");
        }
        return found;
    }
}

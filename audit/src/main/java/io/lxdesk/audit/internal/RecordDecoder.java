package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.Amounts;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a record's fields into an event that it reuses. Text in ASCII is a view of the record's bytes, so most records
 * need no allocation. It throws {@link Damage}. One thread uses it at a time.
 */
final class RecordDecoder {
    private static final @Nullable AuditKind[] KINDS = new AuditKind[RecordFormat.HAS_LENGTH];
    private static final @Nullable AuditField[] FIELDS = new AuditField[RecordFormat.HAS_LENGTH];

    static {
        Arrays.stream(AuditKind.values()).forEach(kind -> KINDS[kind.code()] = kind);
        Arrays.stream(AuditField.values()).forEach(field -> FIELDS[field.code()] = field);
    }

    private final AuditEvent event = new AuditEvent();
    private final Ascii[] texts =
            Stream.generate(Ascii::new).limit(AuditField.values().length).toArray(Ascii[]::new);
    private final byte[][] values = new byte[texts.length][0];
    private final Keyring keys;
    private @Nullable RecordCipher cipher;

    RecordDecoder(Keyring keys) {
        this.keys = keys;
    }

    boolean canRead(StoredRecord record) {
        return !record.isSealed() || keys.has(RecordCipher.keyIdOf(record));
    }

    /**
     * The event is good until the record or this decoder is next used.
     *
     * @throws IllegalArgumentException if the record's key was not given
     */
    AuditEvent decode(StoredRecord record) {
        event.begin(known(KINDS, record.array[record.offset + RecordFormat.KIND_AT], "kind"));
        if (!record.isSealed()) {
            readFields(record.array, record.fieldsAt(), record.hashAt());
        } else if (canRead(record)) {
            if (cipher == null) {
                cipher = new RecordCipher(keys);
            }
            int length = cipher.open(record);
            readFields(cipher.clear(), 0, length);
        } else {
            throw new IllegalArgumentException("record " + record.sequence() + " is encrypted with the key '"
                    + RecordCipher.keyIdOf(record) + "', which was not given");
        }
        return event;
    }

    private void readFields(byte[] bytes, int from, int end) {
        int at = from;
        while (at < end) {
            AuditField field = known(FIELDS, bytes[at++] & (RecordFormat.HAS_LENGTH - 1), "field");
            AuditField.Type type = field.type();
            if (type != AuditField.Type.TEXT && type != AuditField.Type.BYTES) {
                event.set(field, (long) RecordFormat.LONGS.get(bytes, within(at, Long.BYTES, end)));
                at += Long.BYTES;
                continue;
            }
            int length = Short.toUnsignedInt((short) RecordFormat.SHORTS.get(bytes, within(at, Short.BYTES, end)));
            at = within(at + Short.BYTES, length, end);
            int slot = field.ordinal();
            if (type == AuditField.Type.TEXT) {
                event.set(field, texts[slot].over(bytes, at, length));
            } else {
                values[slot] = values[slot].length == length ? values[slot] : new byte[length];
                System.arraycopy(bytes, at, values[slot], 0, length);
                event.set(field, values[slot]);
            }
            at += length;
        }
    }

    private static int within(int at, int length, int end) {
        if (at + length > end) {
            throw new Damage("a field runs past its end");
        }
        return at;
    }

    static JournalRecord toRecord(AuditEvent event, StoredRecord record) {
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
                record.sequence(),
                Instant.ofEpochSecond(0, record.epochNanos()),
                event.kind(),
                fields,
                record.head().hash());
    }

    private static <T> T known(@Nullable T[] byCode, int code, String what) {
        T found = code < 0 ? null : byCode[code];
        if (found == null) {
            throw new Damage("it has " + what + " " + code + ", which needs a later release to read");
        }
        return found;
    }

    private static final class Ascii implements CharSequence {
        private byte[] bytes = new byte[0];
        private int offset;
        private int length;

        /** This view if the bytes are ASCII, and otherwise a string. */
        CharSequence over(byte[] array, int at, int count) {
            int seen = 0;
            for (int i = at; i < at + count; i++) {
                seen |= array[i];
            }
            bytes = array;
            offset = at;
            length = count;
            return seen < 0 ? toString() : this;
        }

        @Override
        public int length() {
            return length;
        }

        @Override
        public char charAt(int index) {
            return (char) bytes[offset + Objects.checkIndex(index, length)];
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return toString().substring(start, end);
        }

        @Override
        public String toString() {
            return new String(bytes, offset, length, UTF_8);
        }
    }
}

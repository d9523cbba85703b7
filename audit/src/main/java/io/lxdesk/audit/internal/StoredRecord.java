package io.lxdesk.audit.internal;

import java.util.Arrays;
import java.util.HexFormat;

/** A view of one record's bytes in a buffer that its reader reuses. */
final class StoredRecord {
    byte[] array = new byte[0];
    int offset;
    int length;

    /** Throws {@link Damage} unless the bytes are framed as a record. */
    void wrap(byte[] bytes, int at, int count) {
        array = bytes;
        offset = at;
        length = count;
        if (count < RecordFormat.FIELDS_AT + RecordFormat.HASH_SIZE) {
            throw new Damage("it is too short to be a record");
        }
        if (bytes[at] != RecordFormat.CLEAR && bytes[at] != RecordFormat.SEALED) {
            throw new Damage("it has format version " + bytes[at] + ", and this release reads versions 1 and 2");
        }
        if ((int) RecordFormat.INTS.get(bytes, at + RecordFormat.LENGTH_AT) != count) {
            throw new Damage("its length is wrong");
        }
    }

    StoredRecord copy() {
        StoredRecord copy = new StoredRecord();
        copy.wrap(Arrays.copyOfRange(array, offset, offset + length), 0, length);
        return copy;
    }

    boolean isSealed() {
        return array[offset] == RecordFormat.SEALED;
    }

    long sequence() {
        return (long) RecordFormat.LONGS.get(array, offset + RecordFormat.SEQUENCE_AT);
    }

    long epochNanos() {
        return (long) RecordFormat.LONGS.get(array, offset + RecordFormat.TIME_AT);
    }

    int fieldsAt() {
        return offset + RecordFormat.FIELDS_AT;
    }

    int hashAt() {
        return offset + length - RecordFormat.HASH_SIZE;
    }

    /** The chain's end, if this is its last record. */
    Head head() {
        return new Head(sequence(), HexFormat.of().formatHex(array, hashAt(), offset + length));
    }
}

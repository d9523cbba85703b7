package io.lxdesk.audit.internal;

import java.nio.ByteBuffer;
import java.util.HexFormat;

/**
 * The end of the chain at some moment.
 *
 * @param hash in hex
 */
public record Head(long records, String hash) {
    public static final Head EMPTY = new Head(0, "00".repeat(RecordFormat.HASH_SIZE));

    static final int SIZE = Long.BYTES + RecordFormat.HASH_SIZE;

    static Head readFrom(ByteBuffer bytes) {
        long records = bytes.getLong();
        byte[] hash = new byte[RecordFormat.HASH_SIZE];
        bytes.get(hash);
        return new Head(records, HexFormat.of().formatHex(hash));
    }

    ByteBuffer writeTo(ByteBuffer bytes) {
        return bytes.putLong(records).put(HexFormat.of().parseHex(hash));
    }
}

package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/** A fixed set of ASCII words of up to 24 letters, compared eight bytes at a time. Immutable. */
final class Words {
    private static final int SLOTS = 256;
    private static final int PARTS = 3;

    private final String[] words = new String[SLOTS];
    private final long[] parts = new long[SLOTS * PARTS];

    Words(String... all) {
        for (String word : all) {
            LongBuffer padded = ByteBuffer.allocate(PARTS * Long.BYTES)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(word.getBytes(US_ASCII))
                    .clear()
                    .asLongBuffer();
            int slot = slotOf(padded.get(0));
            while (words[slot] != null) {
                slot = (slot + 1) & (SLOTS - 1);
            }
            words[slot] = word;
            padded.get(parts, slot * PARTS, PARTS);
        }
    }

    /** The word that the last key or scalar is, or empty text. */
    String match(JsonScanner json) {
        int length = json.tokenLength();
        long first = json.tokenPart(0);
        for (int slot = slotOf(first); words[slot] != null; slot = (slot + 1) & (SLOTS - 1)) {
            int at = slot * PARTS;
            if (parts[at] == first
                    && words[slot].length() == length
                    && (length <= Long.BYTES
                            || (parts[at + 1] == json.tokenPart(1) && parts[at + 2] == json.tokenPart(2)))) {
                return words[slot];
            }
        }
        return "";
    }

    /** Reads a value and matches it. */
    String read(JsonScanner json) throws JsonScanner.Malformed {
        json.scalar();
        return match(json);
    }

    private static int slotOf(long first) {
        return (int) ((first * 0x9E3779B97F4A7C15L) >>> 56);
    }
}

package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

/** A fixed set of ASCII words that a scanner's token is looked up in, without allocating. Immutable. */
final class Words {
    private static final int SLOTS = 128;

    private final String[] words = new String[SLOTS];
    private final byte[][] bytes = new byte[SLOTS][];

    Words(String... all) {
        for (String word : all) {
            byte[] ascii = word.getBytes(US_ASCII);
            int slot = JsonScanner.hash(ascii, 0, ascii.length) & (SLOTS - 1);
            while (words[slot] != null) {
                slot = (slot + 1) & (SLOTS - 1);
            }
            words[slot] = word;
            bytes[slot] = ascii;
        }
    }

    /** The word that the last key or scalar is, or empty text. */
    String match(JsonScanner json) {
        for (int slot = json.tokenHash() & (SLOTS - 1); words[slot] != null; slot = (slot + 1) & (SLOTS - 1)) {
            if (json.is(bytes[slot])) {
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
}

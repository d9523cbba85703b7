package io.lxdesk.threshold.internal.store;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lxdesk.threshold.internal.codec.Out;
import java.io.IOException;
import java.util.Arrays;
import java.util.Base64;

/**
 * The halves of a recovery key as lines of text. Each has a checksum, since backups to a miscopied public key would be
 * found useless only on the day they were needed.
 */
enum KeyText {
    PUBLIC("public", 1216),
    SECRET("secret", 32);

    private static final char VERSION = '1';
    private static final int CHECKSUM_SIZE = 4;

    final int size;
    private final String half;

    KeyText(String half, int size) {
        this.half = half;
        this.size = size;
    }

    /** Ends in a newline. */
    byte[] encode(byte[] key) {
        byte[] checked = new Out().raw(key).raw(checksum(key)).toBytes();
        byte[] digits = Base64.getEncoder().encode(checked);
        byte[] line = new Out().u8(VERSION).raw(tag()).raw(digits).u8('\n').toBytes();
        Arrays.fill(checked, (byte) 0);
        Arrays.fill(digits, (byte) 0);
        return line;
    }

    byte[] decode(byte[] line) throws IOException {
        byte[] tag = tag();
        int start = 1 + tag.length;
        if (line.length < start || !Arrays.equals(line, 1, start, tag, 0, tag.length)) {
            throw new IOException("what was given is not a recovery " + half + " key");
        }
        if (line[0] > VERSION && line[0] <= '9') {
            throw new IOException(
                    "the recovery " + half + " key is in version " + (char) line[0] + ", which needs a later release");
        }
        int end = line.length;
        while (Character.isWhitespace(line[end - 1])) {
            end--;
        }
        byte[] digits = Arrays.copyOfRange(line, start, end);
        byte[] checked = new byte[size + CHECKSUM_SIZE];
        try {
            if (line[0] != VERSION || Base64.getDecoder().decode(digits, checked) != checked.length) {
                throw damaged();
            }
            byte[] key = Arrays.copyOf(checked, size);
            if (!Arrays.equals(checksum(key), 0, CHECKSUM_SIZE, checked, size, checked.length)) {
                Arrays.fill(key, (byte) 0);
                throw damaged();
            }
            return key;
        } catch (IllegalArgumentException e) {
            // Its text quotes the key.
            throw damaged();
        } finally {
            Arrays.fill(digits, (byte) 0);
            Arrays.fill(checked, (byte) 0);
        }
    }

    private IOException damaged() {
        return new IOException("the recovery " + half + " key is damaged");
    }

    private byte[] tag() {
        return (":lxdesk-recovery-" + half + ":").getBytes(US_ASCII);
    }

    private static byte[] checksum(byte[] key) {
        return Arrays.copyOf(Seal.sha256(key, key.length), CHECKSUM_SIZE);
    }
}

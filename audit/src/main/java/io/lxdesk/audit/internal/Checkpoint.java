package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.jspecify.annotations.Nullable;

/**
 * A signed line that says what the chain's end was.
 *
 * @param from the first record of the writer that signed. It found the earlier ones on disk.
 * @param key {@code ed25519:} and 64 hex digits
 */
public record Checkpoint(long from, Head head, String key, String line) {
    public static final String KEY_PREFIX = "ed25519:";

    private static final String START = "lxdesk-checkpoint 1 ";
    private static final Pattern LINE = Pattern.compile(
            START + "(\\d{1,18}) (\\d{1,18}) ([0-9a-f]{64}) [0-9T:.Z-]{20,30} (ed25519:[0-9a-f]{64}) [0-9a-f]{128}");

    /** Signs with an Ed25519 key, whose public half is in the form that a checkpoint has. */
    public record Signer(String publicKey, UnaryOperator<byte[]> sign) {}

    static Checkpoint sign(Signer signer, long from, Head head, long epochNanos) {
        String text = START + from + " " + head.records() + " " + head.hash() + " "
                + Instant.ofEpochSecond(0, epochNanos) + " " + signer.publicKey();
        String signature = HexFormat.of().formatHex(signer.sign().apply(text.getBytes(US_ASCII)));
        return new Checkpoint(from, head, signer.publicKey(), text + " " + signature);
    }

    /** Null if the line is not one. The signature is not checked. */
    static @Nullable Checkpoint parse(String line) {
        Matcher parts = LINE.matcher(line);
        return parts.matches()
                ? new Checkpoint(
                        Long.parseLong(parts.group(1)),
                        new Head(Long.parseLong(parts.group(2)), parts.group(3)),
                        parts.group(4),
                        line)
                : null;
    }

    /** Whether a crash could have left this: the start of a line, or zeros in its place. */
    static boolean isUnfinished(String line) {
        Matcher parts = LINE.matcher(line.replaceFirst("\0+$", ""));
        return parts.matches() || parts.hitEnd();
    }

    /** Anyone can sign for a point of small order, so the whole check is made. */
    public static String canonicalKey(String text) {
        String key = text.strip().toLowerCase(Locale.ROOT);
        if (!key.matches(KEY_PREFIX + "[0-9a-f]{64}") || !Ed25519.validatePublicKeyFull(bytesOf(key), 0)) {
            throw new IllegalArgumentException("expected a checkpoint's public key: ed25519: and 64 hex digits");
        }
        return key;
    }

    boolean isSignedByItsKey() {
        int end = line.lastIndexOf(' ');
        byte[] signature = HexFormat.of().parseHex(line, end + 1, line.length());
        return Ed25519.verify(signature, 0, bytesOf(key), 0, line.getBytes(US_ASCII), 0, end);
    }

    private static byte[] bytesOf(String key) {
        return HexFormat.of().parseHex(key, KEY_PREFIX.length(), key.length());
    }
}

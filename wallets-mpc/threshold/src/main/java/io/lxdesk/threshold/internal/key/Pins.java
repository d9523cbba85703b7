package io.lxdesk.threshold.internal.key;

import java.util.HexFormat;
import java.util.regex.Pattern;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** Public identities as text: {@code ed25519:} and the key in lower-case hex. */
public final class Pins {
    public static final int SIGNATURE_SIZE = Ed25519.SIGNATURE_SIZE;

    private static final String PREFIX = "ed25519:";
    private static final Pattern FORM = Pattern.compile(PREFIX + "[0-9a-f]{64}");

    private Pins() {}

    public static String of(byte[] publicKey) {
        return PREFIX + HexFormat.of().formatHex(publicKey);
    }

    public static byte[] publicKeyOf(String pin) {
        if (!FORM.matcher(pin).matches()) {
            throw new IllegalArgumentException("an identity is '" + PREFIX + "' and 64 lower-case hex digits");
        }
        return HexFormat.of().parseHex(pin, PREFIX.length(), pin.length());
    }

    static boolean signed(String pin, byte[] message, byte[] signature) {
        return signature.length == SIGNATURE_SIZE
                && Ed25519.verify(signature, 0, publicKeyOf(pin), 0, message, 0, message.length);
    }
}

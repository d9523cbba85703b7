package io.lxdesk.internal;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** Pins of public keys, written as {@code sha256/BASE64}. */
public final class KeyPins {
    private static final String PREFIX = "sha256/";
    private static final Pattern FORM = Pattern.compile(PREFIX + "[A-Za-z0-9+/]{43}=?");

    private KeyPins() {}

    public static Set<String> parse(String... pins) {
        if (pins.length == 0) {
            throw new IllegalArgumentException("pins needs at least one pin");
        }
        Set<String> parsed = new HashSet<>();
        for (int i = 0; i < pins.length; i++) {
            // The text is not repeated, since it may be a key pasted by mistake.
            if (!FORM.matcher(pins[i]).matches()) {
                throw new IllegalArgumentException(
                        "pins: number " + (i + 1) + " is not " + PREFIX + " and the Base64 of 32 bytes");
            }
            parsed.add(format(Base64.getDecoder().decode(pins[i].substring(PREFIX.length()))));
        }
        return Set.copyOf(parsed);
    }

    static String of(X509Certificate certificate) {
        try {
            return format(MessageDigest.getInstance("SHA-256")
                    .digest(certificate.getPublicKey().getEncoded()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("this JVM has no SHA-256", e);
        }
    }

    private static String format(byte[] hash) {
        return PREFIX + Base64.getEncoder().encodeToString(hash);
    }
}

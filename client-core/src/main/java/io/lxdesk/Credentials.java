package io.lxdesk;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** An API key and its secret. The secret can be used but not read or printed. Immutable; any thread may use one. */
public final class Credentials {
    private static final String HMAC = "HmacSHA256";

    private final String apiKey;
    private final SecretKeySpec secret;

    private Credentials(String apiKey, SecretKeySpec secret) {
        this.apiKey = apiKey;
        this.secret = secret;
    }

    public static Credentials apiKey(String apiKey, String apiSecret) {
        if (apiKey.isEmpty() || apiSecret.isEmpty()) {
            throw new IllegalArgumentException("the API key and its secret must not be empty");
        }
        return new Credentials(apiKey, new SecretKeySpec(apiSecret.getBytes(UTF_8), HMAC));
    }

    public String apiKey() {
        return apiKey;
    }

    /** The HMAC-SHA256 of a message, keyed by the secret. */
    public byte[] hmacSha256(byte[] message) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(secret);
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no " + HMAC, e);
        }
    }

    @Override
    public String toString() {
        return "Credentials[redacted]";
    }
}

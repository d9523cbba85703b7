package io.lxdesk.sandbox.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.lxdesk.sandbox.internal.venue.Refusal;
import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Base64;
import java.util.concurrent.TimeUnit;

/** Issues and checks HS256 JWTs whose subject is the API key. */
final class Tokens {
    private static final JsonMapper JSON = new JsonMapper();
    private static final String HEADER = encode("{\"alg\":\"HS256\",\"typ\":\"JWT\"}".getBytes(UTF_8));

    private final String subject;
    private final Hmac hmac;

    Tokens(String subject, Hmac hmac) {
        this.subject = subject;
        this.hmac = hmac;
    }

    String issue(Instant expiry) {
        String claims = JSON.createObjectNode()
                .put("sub", subject)
                .put("exp", expiry.getEpochSecond())
                .toString();
        String signed = HEADER + "." + encode(claims.getBytes(UTF_8));
        return signed + "." + encode(hmac.of(signed));
    }

    /** Returns the token's expiry in Unix ms. */
    long check(String token, long nowMs) {
        String[] parts = token.split("\\.", -1);
        if (parts.length != 3
                || !MessageDigest.isEqual(
                        encode(hmac.of(parts[0] + "." + parts[1])).getBytes(UTF_8), parts[2].getBytes(UTF_8))) {
            throw bad();
        }
        JsonNode claims = decode(parts[1]);
        JsonNode expiry = claims.path("exp");
        if (!"HS256".equals(decode(parts[0]).path("alg").textValue())
                || !subject.equals(claims.path("sub").textValue())
                || !expiry.isIntegralNumber()
                || !expiry.canConvertToLong()) {
            throw bad();
        }
        long expiryMs = TimeUnit.SECONDS.toMillis(expiry.longValue());
        if (expiryMs <= nowMs) {
            throw new Refusal(Reason.STALE, "the token expired at " + expiryMs + ": the time is " + nowMs);
        }
        return expiryMs;
    }

    private static String encode(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }

    private static JsonNode decode(String part) {
        try {
            return JSON.readTree(Base64.getUrlDecoder().decode(part));
        } catch (IOException | IllegalArgumentException e) {
            throw bad();
        }
    }

    private static Refusal bad() {
        return new Refusal(Reason.BAD_SIGNATURE, "the token is malformed or not this account's");
    }
}

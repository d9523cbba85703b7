package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/** Reads tokens and key files. No error has a cause or repeats the input, since a parser may quote the secret. */
public final class CredentialFormats {
    private static final int MAX_KEY_FILE = 1 << 16;
    private static final long LAST_SECOND = Long.MAX_VALUE / 1000;

    private CredentialFormats() {}

    public static Optional<Instant> expiryOfJwt(String token) {
        String[] parts = token.split("\\.", -1);
        JsonNode claims;
        try {
            claims = parts.length == 3
                    ? new ObjectMapper().readTree(Base64.getUrlDecoder().decode(parts[1]))
                    : null;
        } catch (IOException | IllegalArgumentException e) {
            claims = null;
        }
        if (claims == null || !claims.isObject()) {
            throw new IllegalArgumentException(
                    "the token is not a JWT: three parts with dots between, the second JSON");
        }
        JsonNode expiry = claims.path("exp");
        return expiry.isNumber()
                ? Optional.of(Instant.ofEpochSecond(Math.max(0, Math.min((long) expiry.asDouble(), LAST_SECOND))))
                : Optional.empty();
    }

    public static Ed25519PrivateKeyParameters ed25519(Path file) {
        String text;
        try (InputStream in = Files.newInputStream(file)) {
            text = new String(in.readNBytes(MAX_KEY_FILE), UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
        } catch (IOException e) {
            throw new IllegalArgumentException(file + (Files.exists(file) ? ": cannot be read" : ": no such file"), e);
        }
        if (text.matches("(0x)?\\p{XDigit}{64}")) {
            return new Ed25519PrivateKeyParameters(HexFormat.of().parseHex(text, text.length() - 64, text.length()));
        }
        return fromPem(text)
                .orElseThrow(() -> new IllegalArgumentException(
                        file + ": no Ed25519 private key as unencrypted PKCS#8 PEM or as 64 hex digits"));
    }

    private static Optional<Ed25519PrivateKeyParameters> fromPem(String text) {
        try (PemReader reader = new PemReader(new StringReader(text))) {
            PemObject pem = reader.readPemObject();
            return pem != null
                            && PrivateKeyFactory.createKey(pem.getContent()) instanceof Ed25519PrivateKeyParameters key
                    ? Optional.of(key)
                    : Optional.empty();
        } catch (IOException | RuntimeException e) {
            return Optional.empty();
        }
    }
}

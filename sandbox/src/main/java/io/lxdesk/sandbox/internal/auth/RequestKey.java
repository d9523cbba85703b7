package io.lxdesk.sandbox.internal.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.sandbox.internal.venue.Refusal;
import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.Locale;

/** A registered Ed25519 public key. Immutable. */
public final class RequestKey {
    private static final String X509_PREFIX = "302a300506032b6570032100";

    private final String hex;
    private final PublicKey key;

    /** Throws {@link IllegalArgumentException}, without the value, in case that is a private key. */
    public RequestKey(String hexPublicKey) {
        if (!hexPublicKey.matches("[0-9a-fA-F]{64}")) {
            throw new IllegalArgumentException("ed25519Key must be a public key of 64 hex digits");
        }
        hex = hexPublicKey.toLowerCase(Locale.ROOT);
        try {
            key = KeyFactory.getInstance("Ed25519")
                    .generatePublic(new X509EncodedKeySpec(HexFormat.of().parseHex(X509_PREFIX + hex)));
            // The JDK decodes the point only here.
            Signature.getInstance("Ed25519").initVerify(key);
        } catch (GeneralSecurityException e) {
            throw new IllegalArgumentException("ed25519Key is not a usable public key", e);
        }
    }

    String hex() {
        return hex;
    }

    void verify(RequestSignature signed) {
        if (!isValid(signed)) {
            throw new Refusal(Reason.BAD_SIGNATURE, "the request's signature is wrong");
        }
    }

    private boolean isValid(RequestSignature signed) {
        try {
            Signature verifier = Signature.getInstance("Ed25519");
            verifier.initVerify(key);
            verifier.update((signed.timestampMs() + signed.nonce() + signed.unsignedText()).getBytes(UTF_8));
            return verifier.verify(HexFormat.of().parseHex(signed.signature()));
        } catch (SignatureException malformed) {
            return false;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}

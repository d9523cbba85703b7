package io.lxdesk.threshold;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.node.Sha256;
import io.lxdesk.threshold.internal.store.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.bouncycastle.util.io.pem.PemWriter;
import org.jspecify.annotations.Nullable;

/**
 * How a client proves itself to signer nodes: with a certificate for a key of its own, or with an API key. Prefer the
 * certificate, since each node sees an API key and could use it at the others. Immutable; any thread may use one.
 */
public final class SignerLogin {
    private static final int MIN_API_KEY = 32;
    private static final int MAX_API_KEY = 256;
    private static final int MAX_FILE_SIZE = 4096;

    final @Nullable IdentityKey identity;
    final String apiKey;

    private SignerLogin(@Nullable IdentityKey identity, String apiKey) {
        this.identity = identity;
        this.apiKey = apiKey;
    }

    /** A new identity. */
    public static SignerLogin generate() {
        return new SignerLogin(IdentityKey.generate(), "");
    }

    /** Reads an identity: an unencrypted Ed25519 key in PKCS#8 PEM. */
    public static SignerLogin load(Path file) throws IOException {
        byte[] text;
        try (InputStream in = Files.newInputStream(file)) {
            text = in.readNBytes(MAX_FILE_SIZE);
        }
        try (PemReader reader = new PemReader(new StringReader(new String(text, US_ASCII)))) {
            PrivateKeyInfo key =
                    PrivateKeyInfo.getInstance(reader.readPemObject().getContent());
            if (key.getPrivateKeyAlgorithm().equals(IdentityKey.ALGORITHM)) {
                return new SignerLogin(
                        new IdentityKey(ASN1OctetString.getInstance(key.parsePrivateKey())
                                .getOctets()),
                        "");
            }
        } catch (IOException | RuntimeException e) {
            // Their texts may quote the key.
        }
        throw new IllegalArgumentException(file + ": not an unencrypted Ed25519 private key in PEM");
    }

    /** The key must be random, because nodes keep only a fast hash of it. */
    public static SignerLogin apiKey(String apiKey) {
        if (apiKey.length() < MIN_API_KEY || apiKey.length() > MAX_API_KEY) {
            throw new IllegalArgumentException(
                    "a signer API key has " + MIN_API_KEY + " to " + MAX_API_KEY + " random characters");
        }
        return new SignerLogin(null, apiKey);
    }

    /** Writes the identity to a new file that only its owner can read. It never replaces a file. */
    public void saveUnencrypted(Path file) throws IOException {
        if (identity == null) {
            throw new IllegalStateException("an API key is not saved");
        }
        StringWriter text = new StringWriter();
        try (PemWriter writer = new PemWriter(text)) {
            writer.writeObject(new PemObject(
                    "PRIVATE KEY",
                    new PrivateKeyInfo(IdentityKey.ALGORITHM, new DEROctetString(identity.seed())).getEncoded()));
        }
        PrivateFiles.create(file, text.toString().getBytes(US_ASCII));
    }

    /** What a node lists for this client: its public key, or its API key's hash. It is not secret. */
    public String credential() {
        return identity == null ? Sha256.credentialOf(apiKey) : identity.pin();
    }

    @Override
    public String toString() {
        return "SignerLogin[" + credential() + "]";
    }
}

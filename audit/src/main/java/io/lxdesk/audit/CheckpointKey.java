package io.lxdesk.audit;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.lxdesk.audit.internal.Checkpoint;
import io.lxdesk.spi.OwnerOnly;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.util.HexFormat;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;

/** The Ed25519 key that signs a journal's checkpoints. Immutable; any thread may use one. Errors quote no key. */
public final class CheckpointKey {
    private static final String ALGORITHM = "Ed25519";
    private static final int PUBLIC_SIZE = 32;

    private final PrivateKey key;
    private final String publicKey;

    private CheckpointKey(PrivateKey key, byte[] publicKey) {
        this.key = key;
        this.publicKey = Checkpoint.KEY_PREFIX
                + HexFormat.of().formatHex(publicKey, publicKey.length - PUBLIC_SIZE, publicKey.length);
    }

    public static CheckpointKey generate() {
        try {
            KeyPair pair = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
            return new CheckpointKey(pair.getPrivate(), pair.getPublic().getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no Ed25519", e);
        }
    }

    /**
     * Reads unencrypted PKCS#8 PEM, as {@link #save} and {@code openssl genpkey -algorithm ed25519} write it.
     *
     * @throws IllegalArgumentException if the file holds anything else
     */
    public static CheckpointKey load(Path file) throws IOException {
        String text = KeyText.read(file);
        try (PEMParser parser = new PEMParser(new StringReader(text))) {
            PrivateKeyInfo info = (PrivateKeyInfo) parser.readObject();
            Ed25519PrivateKeyParameters parsed = (Ed25519PrivateKeyParameters) PrivateKeyFactory.createKey(info);
            return new CheckpointKey(
                    KeyFactory.getInstance(ALGORITHM)
                            .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, parsed.getEncoded())),
                    parsed.generatePublicKey().getEncoded());
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            throw new IllegalArgumentException(file + ": not an unencrypted Ed25519 private key in PKCS#8 PEM");
        }
    }

    /** Writes the key, unencrypted, to a new file that only its owner can read. It never replaces a file. */
    public void save(Path file) throws IOException {
        StringWriter pem = new StringWriter();
        try (PemWriter out = new PemWriter(pem)) {
            out.writeObject(new PemObject("PRIVATE KEY", key.getEncoded()));
        }
        OwnerOnly.create(file, pem.toString().getBytes(US_ASCII));
    }

    /** {@code ed25519:} and 64 hex digits, for {@link JournalReader#trust}. */
    public String publicKey() {
        return publicKey;
    }

    Checkpoint.Signer signer() {
        return new Checkpoint.Signer(publicKey, message -> {
            try {
                Signature signature = Signature.getInstance(ALGORITHM);
                signature.initSign(key);
                signature.update(message);
                return signature.sign();
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("a checkpoint cannot be signed", e);
            }
        });
    }

    @Override
    public String toString() {
        return "CheckpointKey[" + publicKey + "]";
    }
}

package io.lxdesk.threshold.internal.store;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.hpke.HPKE;
import org.bouncycastle.crypto.hpke.HPKEContextWithEncapsulation;
import org.bouncycastle.pqc.crypto.xwing.XWingPrivateKeyParameters;
import org.bouncycastle.pqc.crypto.xwing.XWingPublicKeyParameters;
import org.jspecify.annotations.Nullable;

/** Wraps a backup's data key to a recovery key: HPKE over X-Wing, the hybrid of X25519 and ML-KEM-768. */
public final class RecoveryWrap implements KeyWrap {
    private static final byte[] INFO = "lxdesk share backup".getBytes(US_ASCII);
    private static final int MAX_FILE_SIZE = 4096;

    private final XWingPublicKeyParameters publicKey;
    private final @Nullable XWingPrivateKeyParameters privateKey;

    private RecoveryWrap(XWingPublicKeyParameters publicKey, @Nullable XWingPrivateKeyParameters privateKey) {
        this.publicKey = publicKey;
        this.privateKey = privateKey;
    }

    public static RecoveryWrap generate() {
        return ofSeed(Gcm.random(KeyText.SECRET.size));
    }

    public static RecoveryWrap load(Path file) throws IOException {
        byte[] text = new byte[0];
        try {
            text = PrivateFiles.read(file, MAX_FILE_SIZE);
            return ofSeed(KeyText.SECRET.decode(text));
        } catch (IOException e) {
            throw StoreException.of(file, e);
        } finally {
            Arrays.fill(text, (byte) 0);
        }
    }

    /** One that can only wrap. */
    public static RecoveryWrap to(String publicKey) throws IOException {
        byte[] bytes = KeyText.PUBLIC.decode(publicKey.strip().getBytes(US_ASCII));
        try {
            return new RecoveryWrap(new XWingPublicKeyParameters(bytes), null);
        } catch (IllegalArgumentException e) {
            throw new IOException("the recovery public key is not a valid X-Wing key", e);
        }
    }

    private static RecoveryWrap ofSeed(byte[] seed) {
        XWingPrivateKeyParameters key = new XWingPrivateKeyParameters(seed.clone());
        Arrays.fill(seed, (byte) 0);
        return new RecoveryWrap(key.getPublicKeyParameters(), key);
    }

    public void save(Path file) throws IOException {
        byte[] seed = requireNonNull(privateKey).getEncoded();
        byte[] text = KeyText.SECRET.encode(seed);
        try {
            PrivateFiles.create(file, text);
        } catch (IOException e) {
            throw StoreException.of(file, e);
        } finally {
            Arrays.fill(seed, (byte) 0);
            Arrays.fill(text, (byte) 0);
        }
    }

    public String publicKey() {
        return new String(KeyText.PUBLIC.encode(publicKey.getEncoded()), US_ASCII).strip();
    }

    @Override
    public Kind kind() {
        return Kind.RECOVERY;
    }

    @Override
    public byte[] wrap(byte[] dataKey, byte[] context) throws IOException {
        try {
            HPKEContextWithEncapsulation sender = suite().setupBaseS(publicKey, INFO);
            return new Out()
                    .raw(sender.getEncapsulation())
                    .raw(sender.seal(context, dataKey))
                    .toBytes();
        } catch (InvalidCipherTextException | IllegalStateException | IllegalArgumentException e) {
            throw new IOException("the recovery public key is not a valid X-Wing key", e);
        }
    }

    @Override
    public byte[] unwrap(byte[] wrapped, byte[] context) throws IOException {
        HPKE suite = suite();
        In in = In.of(wrapped);
        byte[] encapsulation = in.raw(suite.getEncSize());
        try {
            return suite.setupBaseR(
                            encapsulation, new AsymmetricCipherKeyPair(publicKey, requireNonNull(privateKey)), INFO)
                    .open(context, in.rest());
        } catch (InvalidCipherTextException | IllegalStateException e) {
            throw new IOException("the recovery key is wrong", e);
        }
    }

    private static HPKE suite() {
        return new HPKE(HPKE.mode_base, HPKE.kem_X_WING, HPKE.kdf_HKDF_SHA256, HPKE.aead_AES_GCM256);
    }
}

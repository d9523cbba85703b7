package io.lxdesk.threshold.internal.store;

import io.lxdesk.threshold.internal.codec.Out;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.Provider;
import java.security.SecureRandom;
import java.util.Optional;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** AES-GCM under a random nonce, laid out as nonce, ciphertext, tag. */
final class Gcm {
    static final int KEY_SIZE = 32;

    private static final String TRANSFORMATION = "AES/GCM/NoPadding";
    private static final int NONCE_SIZE = 12;
    private static final int TAG_SIZE = 16;
    private static final SecureRandom RANDOM = new SecureRandom();

    private Gcm() {}

    static byte[] random(int size) {
        byte[] bytes = new byte[size];
        RANDOM.nextBytes(bytes);
        return bytes;
    }

    static byte[] seal(byte[] key, byte[] context, byte[] plain) {
        try {
            return seal(Cipher.getInstance(TRANSFORMATION), new SecretKeySpec(key, "AES"), context, plain);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK has no AES-256-GCM", e);
        }
    }

    /** Empty if the key is wrong or anything was changed. */
    static Optional<byte[]> open(byte[] key, byte[] context, byte[] sealed) {
        try {
            return Optional.of(
                    open(Cipher.getInstance(TRANSFORMATION), new SecretKeySpec(key, "AES"), context, sealed));
        } catch (AEADBadTagException e) {
            return Optional.empty();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JDK has no AES-256-GCM", e);
        }
    }

    static Cipher on(Provider provider) throws GeneralSecurityException {
        return Cipher.getInstance(TRANSFORMATION, provider);
    }

    static byte[] seal(Cipher cipher, Key key, byte[] context, byte[] plain) throws GeneralSecurityException {
        byte[] nonce = random(NONCE_SIZE);
        cipher.init(Cipher.ENCRYPT_MODE, key, new GCMParameterSpec(TAG_SIZE * Byte.SIZE, nonce));
        cipher.updateAAD(context);
        return new Out().raw(nonce).raw(cipher.doFinal(plain)).toBytes();
    }

    static byte[] open(Cipher cipher, Key key, byte[] context, byte[] sealed) throws GeneralSecurityException {
        if (sealed.length < NONCE_SIZE + TAG_SIZE) {
            throw new AEADBadTagException("too short");
        }
        cipher.init(Cipher.DECRYPT_MODE, key, new GCMParameterSpec(TAG_SIZE * Byte.SIZE, sealed, 0, NONCE_SIZE));
        cipher.updateAAD(context);
        return cipher.doFinal(sealed, NONCE_SIZE, sealed.length - NONCE_SIZE);
    }
}

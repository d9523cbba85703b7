package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import org.jspecify.annotations.Nullable;

/**
 * AES-256-GCM over a record's fields. The nonce is the sequence number, which a power cut or a second journal can
 * repeat, so each writer encrypts under a key of its own, derived with a random salt that its records carry. One thread
 * uses it at a time, to seal or to open.
 */
final class RecordCipher {
    static final int TAG_SIZE = 16;

    private static final int SALT_SIZE = 16;
    private static final int NONCE_SIZE = 12;

    /** With records at their longest, that is under 2^39 blocks for one key. */
    private static final int RECORDS_PER_SALT = 1 << 24;

    private final Keyring keys;
    private final Cipher cipher;
    private final byte[] nonce = new byte[NONCE_SIZE];

    /** The length of the key's id, the id and the salt. */
    private byte[] label = new byte[0];

    private @Nullable SecretKey key;
    private int left;
    private byte[] clear = new byte[0];

    RecordCipher(Keyring keys) {
        this.keys = keys;
        try {
            cipher = Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no AES-GCM", e);
        }
    }

    /** What goes between the next record's header and its fields. */
    byte[] nextLabel() {
        if (left == 0) {
            byte[] id = keys.current().getBytes(US_ASCII);
            byte[] salt = new byte[SALT_SIZE];
            new SecureRandom().nextBytes(salt);
            use(ByteBuffer.allocate(1 + id.length + SALT_SIZE)
                    .put((byte) id.length)
                    .put(id)
                    .put(salt)
                    .array());
            left = RECORDS_PER_SALT;
        }
        left--;
        return label;
    }

    /** Encrypts the fields in place, and fills in the tag that follows them. */
    void seal(StoredRecord record) {
        int at = record.fieldsAt() + label.length;
        try {
            begin(Cipher.ENCRYPT_MODE, record);
            cipher.doFinal(record.array, at, record.hashAt() - TAG_SIZE - at, record.array, at);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a record cannot be encrypted", e);
        }
    }

    /** Decrypts the fields into {@link #clear()}, and returns their length. The ring must have the record's key. */
    int open(StoredRecord record) {
        int from = record.fieldsAt();
        int at = from + 1 + idLength(record) + SALT_SIZE;
        if (!Arrays.equals(label, 0, label.length, record.array, from, at)) {
            use(Arrays.copyOfRange(record.array, from, at));
        }
        if (clear.length < record.length) {
            clear = new byte[2 * record.length];
        }
        try {
            begin(Cipher.DECRYPT_MODE, record);
            return cipher.doFinal(record.array, at, record.hashAt() - at, clear, 0);
        } catch (AEADBadTagException e) {
            throw new Damage("the key '" + keyIdOf(record) + "' does not open it: that is another key than it was"
                    + " written with, or it has been rewritten");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a record cannot be decrypted", e);
        }
    }

    byte[] clear() {
        return clear;
    }

    static String keyIdOf(StoredRecord record) {
        return new String(record.array, record.fieldsAt() + 1, idLength(record), US_ASCII);
    }

    private static int idLength(StoredRecord record) {
        int length = record.array[record.fieldsAt()];
        if (length < 1 || record.fieldsAt() + 1 + length + SALT_SIZE + TAG_SIZE > record.hashAt()) {
            throw new Damage("it is too short to be an encrypted record");
        }
        return length;
    }

    private void use(byte[] newLabel) {
        int saltAt = newLabel.length - SALT_SIZE;
        try {
            key = keys.derive(
                    new String(newLabel, 1, saltAt - 1, US_ASCII),
                    Arrays.copyOfRange(newLabel, saltAt, newLabel.length));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this JVM has no HMAC-SHA256", e);
        }
        label = newLabel;
    }

    private void begin(int mode, StoredRecord record) throws GeneralSecurityException {
        RecordFormat.LONGS.set(nonce, NONCE_SIZE - Long.BYTES, record.sequence());
        cipher.init(mode, key, new GCMParameterSpec(TAG_SIZE * Byte.SIZE, nonce));
        cipher.updateAAD(record.array, record.offset, RecordFormat.FIELDS_AT + label.length);
    }
}

package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** A journal's encryption keys by id, and the one for new records. Immutable; any thread may use one. */
public final class Keyring {
    public static final Keyring NONE = new Keyring(Map.of(), "");

    private static final byte[] LABEL = "lxdesk journal record 2".getBytes(US_ASCII);

    private final Map<String, byte[]> keys;
    private final String current;

    private Keyring(Map<String, byte[]> keys, String current) {
        this.keys = keys;
        this.current = current;
    }

    /** With one more key, which becomes the current one. */
    public Keyring with(String id, byte[] key) {
        if (!id.matches("[A-Za-z0-9._-]{1,32}")) {
            throw new IllegalArgumentException("a key's id is 1 to 32 letters, digits, dots, dashes and underscores");
        }
        if (key.length != 32) {
            throw new IllegalArgumentException("a key has 32 bytes, and '" + id + "' has " + key.length);
        }
        Map<String, byte[]> more = new LinkedHashMap<>(keys);
        byte[] other = more.put(id, key.clone());
        if (other != null && !MessageDigest.isEqual(other, key)) {
            throw new IllegalArgumentException("two different keys have the id '" + id + "'");
        }
        return new Keyring(more, id);
    }

    /** Both rings' keys, with the newer one's current key. */
    public Keyring with(Keyring newer) {
        Keyring all = this;
        for (Map.Entry<String, byte[]> key : newer.keys.entrySet()) {
            all = all.with(key.getKey(), key.getValue());
        }
        return new Keyring(all.keys, newer.current);
    }

    public boolean has(String id) {
        return keys.containsKey(id);
    }

    /** Empty if there are no keys. */
    public String current() {
        return current;
    }

    /** The AES key for the records that carry this id and salt. */
    SecretKey derive(String id, byte[] salt) throws GeneralSecurityException {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(requireNonNull(keys.get(id)), "HmacSHA256"));
        mac.update(LABEL);
        return new SecretKeySpec(mac.doFinal(salt), "AES");
    }
}

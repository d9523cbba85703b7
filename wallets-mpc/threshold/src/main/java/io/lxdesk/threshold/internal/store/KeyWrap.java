package io.lxdesk.threshold.internal.store;

import java.io.IOException;

/**
 * One way to protect a file's data key. Any thread may call it. A failure's message gives the cause alone, and the
 * caller adds the file.
 */
public interface KeyWrap {
    /** The second byte of a file. */
    enum Kind {
        PASSPHRASE(1, "a store under a passphrase"),
        TOKEN(2, "a store under a PKCS#11 token"),
        RECOVERY(3, "a backup");

        final int code;
        final String description;

        Kind(int code, String description) {
            this.code = code;
            this.description = description;
        }
    }

    Kind kind();

    /** The result holds all that {@link #unwrap} needs besides the secret, and is bound to the context. */
    byte[] wrap(byte[] dataKey, byte[] context) throws IOException;

    /** Returns the data key. Malformed bytes are an {@link IllegalArgumentException}. */
    byte[] unwrap(byte[] wrapped, byte[] context) throws IOException;
}

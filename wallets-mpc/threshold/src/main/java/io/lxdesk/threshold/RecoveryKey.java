package io.lxdesk.threshold;

import io.lxdesk.threshold.internal.store.RecoveryWrap;
import java.io.IOException;
import java.nio.file.Path;

/**
 * The key that opens a node's backups: a hybrid of X25519 and ML-KEM-768. Keep it offline, and make one for each node,
 * since one key and a threshold of backups is the whole signing key. Immutable; any thread may use one.
 */
public final class RecoveryKey {
    final RecoveryWrap wrap;

    private RecoveryKey(RecoveryWrap wrap) {
        this.wrap = wrap;
    }

    public static RecoveryKey generate() {
        return new RecoveryKey(RecoveryWrap.generate());
    }

    /** Reads what {@link #saveUnencrypted} wrote. */
    public static RecoveryKey load(Path file) throws IOException {
        return new RecoveryKey(RecoveryWrap.load(file));
    }

    /** Writes the key to a new file that only its owner can read. It never replaces a file. */
    public void saveUnencrypted(Path file) throws IOException {
        wrap.save(file);
    }

    /** One line of text, for {@link ShareStore#backup}. It is not secret. */
    public String publicKey() {
        return wrap.publicKey();
    }

    @Override
    public String toString() {
        return "RecoveryKey[redacted]";
    }
}

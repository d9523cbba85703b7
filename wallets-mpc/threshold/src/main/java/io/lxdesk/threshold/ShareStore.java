package io.lxdesk.threshold;

import static java.util.Objects.requireNonNull;

import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.store.Backups;
import io.lxdesk.threshold.internal.store.FileRecords;
import io.lxdesk.threshold.internal.store.MemoryRecords;
import io.lxdesk.threshold.internal.store.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A node's identity and key shares, encrypted in a directory. An open store locks the directory, so that there are
 * never two live replicas; one node at a time may use it. Any thread may call it.
 *
 * <p>Each {@link IOException} has a one-line message that names the file and the cause, and holds no secret.
 */
public final class ShareStore implements AutoCloseable {
    private final Records records;
    private final IdentityKey identity;
    private final AtomicReference<@Nullable Object> user = new AtomicReference<>();

    private ShareStore(Records records, IdentityKey identity) {
        this.records = records;
        this.identity = identity;
    }

    static ShareStore inMemory() {
        return new ShareStore(new MemoryRecords(), IdentityKey.generate());
    }

    /** Makes a store with a new identity, and the directory if need be. It fails if a store is there. */
    public static ShareStore create(Path directory, KeyProtection protection) throws IOException {
        IdentityKey identity = IdentityKey.generate();
        byte[] seed = identity.seed();
        try {
            return new ShareStore(
                    FileRecords.create(directory, protection.wrap, Map.of(Records.IDENTITY, seed)), identity);
        } finally {
            Arrays.fill(seed, (byte) 0);
        }
    }

    /** Opens a store. It fails if there is none, or if it is open in this or another process. */
    public static ShareStore open(Path directory, KeyProtection protection) throws IOException {
        return of(FileRecords.open(directory, protection.wrap));
    }

    /**
     * Makes a store from a backup, with the identity that the node had. It fails if a store is there. A backup may
     * predate a ban, so each share signs only after {@link Signers#refresh}.
     */
    public static ShareStore restore(Path directory, KeyProtection protection, Path backupFile, RecoveryKey key)
            throws IOException {
        return of(Backups.restore(directory, protection.wrap, backupFile, key.wrap));
    }

    /**
     * Writes the store to a new file that only the recovery key opens. It takes no lock, so it works while the node
     * runs. It never replaces a file.
     *
     * @param recoveryPublicKey as {@link RecoveryKey#publicKey()} gives it
     */
    public static void backup(Path directory, KeyProtection protection, String recoveryPublicKey, Path backupFile)
            throws IOException {
        Backups.write(directory, protection.wrap, recoveryPublicKey, backupFile);
    }

    private static ShareStore of(FileRecords records) {
        Map<String, byte[]> copies = records.all();
        try {
            return new ShareStore(records, new IdentityKey(requireNonNull(copies.get(Records.IDENTITY))));
        } finally {
            copies.values().forEach(value -> Arrays.fill(value, (byte) 0));
        }
    }

    /**
     * Encrypts the store under a new data key, wrapped by {@code next}. A crash leaves it under the old protection or
     * the new.
     *
     * @throws IllegalStateException if it is an {@link EmbeddedCluster}'s, which has no file
     */
    public void rotate(KeyProtection next) throws IOException {
        if (!(records instanceof FileRecords file)) {
            throw new IllegalStateException("a store in memory has no data key");
        }
        file.rotate(next.wrap);
    }

    /** The node's public key, for {@link Cluster.Node}. */
    public String identity() {
        return identity.pin();
    }

    /** Erases its shares and data key from memory, and unlocks the directory. Close its node first. */
    @Override
    public void close() {
        if (records instanceof FileRecords file) {
            file.close();
        }
    }

    /** Returns what ends the claim, which may be run more than once. */
    Runnable claim() {
        Object claim = new Object();
        if (!user.compareAndSet(null, claim)) {
            throw new IllegalStateException("another node is running on this store");
        }
        return () -> user.compareAndSet(claim, null);
    }

    IdentityKey identityKey() {
        return identity;
    }

    Records records() {
        return records;
    }
}

package io.lxdesk.threshold.internal.store;

import java.io.IOException;
import java.nio.file.Path;

/** Carries a store's records to a backup and back. Any thread may call it. */
public final class Backups {
    private Backups() {}

    /** It needs no lock: the store is only ever replaced whole, so one read sees one state. */
    public static void write(Path directory, KeyWrap wrap, String recoveryPublicKey, Path backup) throws IOException {
        Seal seal;
        try {
            seal = Seal.generate(RecoveryWrap.to(recoveryPublicKey));
        } catch (IOException e) {
            throw new StoreException(backup, "not written: " + e.getMessage());
        }
        try {
            Seal.Opened store = Seal.read(FileRecords.existing(directory), wrap);
            try {
                PrivateFiles.create(backup, seal.encrypt(store.records()));
            } finally {
                store.wipe();
            }
        } catch (IOException e) {
            throw StoreException.of(backup, e);
        } finally {
            seal.wipe();
        }
    }

    /** The mark goes in with the shares, so no crash can leave them without it. */
    public static FileRecords restore(Path directory, KeyWrap wrap, Path backup, RecoveryWrap key) throws IOException {
        Seal.Opened saved = Seal.read(backup, key);
        try {
            saved.records().put(Records.RESTORED, new byte[] {1});
            return FileRecords.create(directory, wrap, saved.records());
        } finally {
            saved.wipe();
        }
    }
}

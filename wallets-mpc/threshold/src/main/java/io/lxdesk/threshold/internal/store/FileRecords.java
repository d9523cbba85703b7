package io.lxdesk.threshold.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Records in one encrypted file, which each change rewrites whole. It holds the directory's lock until it is closed.
 */
public final class FileRecords implements Records {
    private static final String FILE_NAME = "shares.bin";

    private final Path file;
    private final DirectoryLock lock;
    private final SortedMap<String, byte[]> values;
    private Seal seal;
    private boolean closed;

    private FileRecords(Path file, DirectoryLock lock, Seal seal, SortedMap<String, byte[]> values) {
        this.file = file;
        this.lock = lock;
        this.seal = seal;
        this.values = values;
    }

    /** Makes a store with copies of these records, in one write. */
    public static FileRecords create(Path directory, KeyWrap wrap, Map<String, byte[]> first) throws IOException {
        Path file = directory.resolve(FILE_NAME);
        requireAbsent(file);
        try {
            PrivateFiles.createDirectories(directory);
        } catch (IOException e) {
            throw StoreException.of(directory, e);
        }
        DirectoryLock lock = DirectoryLock.take(directory);
        FileRecords records = null;
        try {
            // Another process may have made one before the lock was ours.
            requireAbsent(file);
            records = new FileRecords(file, lock, Seal.generate(wrap), copy(first));
            records.replace(records.seal, records.values);
            PrivateFiles.forceEntry(file);
            return records;
        } catch (IOException | RuntimeException e) {
            if (records != null) {
                records.close();
            }
            lock.release();
            if (e instanceof IOException failure) {
                throw StoreException.of(file, failure);
            }
            throw e;
        }
    }

    public static FileRecords open(Path directory, KeyWrap wrap) throws IOException {
        Path file = existing(directory);
        DirectoryLock lock = DirectoryLock.take(directory);
        try {
            PrivateFiles.removeLeftover(file);
            Seal.Opened opened = Seal.read(file, wrap);
            return new FileRecords(file, lock, opened.seal(), opened.records());
        } catch (IOException | RuntimeException e) {
            lock.release();
            throw e;
        }
    }

    static Path existing(Path directory) throws IOException {
        Path file = directory.resolve(FILE_NAME);
        if (Files.notExists(file)) {
            throw new StoreException(file, "there is no store here");
        }
        return file;
    }

    private static void requireAbsent(Path file) throws IOException {
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            throw new StoreException(file, "a store is already there");
        }
    }

    @Override
    public synchronized Map<String, byte[]> all() {
        if (closed) {
            throw new IllegalStateException(file + ": the store is closed");
        }
        return copy(values);
    }

    @Override
    public synchronized void put(String name, byte[] value) throws IOException {
        try {
            requireOpen();
            SortedMap<String, byte[]> next = new TreeMap<>(values);
            next.put(name, value);
            replace(seal, next);
            byte[] old = values.put(name, value.clone());
            if (old != null) {
                Arrays.fill(old, (byte) 0);
            }
            force();
        } catch (IOException e) {
            throw StoreException.of(file, e);
        }
    }

    /** Rewrites the file under a new data key and this wrapping. */
    public synchronized void rotate(KeyWrap wrap) throws IOException {
        try {
            requireOpen();
            Seal next = Seal.generate(wrap);
            try {
                replace(next, values);
            } catch (IOException e) {
                next.wipe();
                throw e;
            }
            seal.wipe();
            seal = next;
            force();
        } catch (IOException e) {
            throw StoreException.of(file, e);
        }
    }

    /** Wipes the records and the data key, and gives up the lock. */
    public synchronized void close() {
        closed = true;
        seal.wipe();
        values.values().forEach(value -> Arrays.fill(value, (byte) 0));
        lock.release();
    }

    private void requireOpen() throws IOException {
        if (closed) {
            throw new StoreException(file, "the store is closed");
        }
    }

    private void replace(Seal under, SortedMap<String, byte[]> records) throws IOException {
        byte[] content = under.encrypt(records);
        lock.requireHeld();
        PrivateFiles.replace(file, content);
    }

    /** Unlike any earlier failure, this one leaves the new file in place, and whoever rotates must know that. */
    private void force() throws IOException {
        try {
            PrivateFiles.forceEntry(file);
        } catch (IOException e) {
            throw new IOException("it was rewritten, but its directory cannot be forced to disk", e);
        }
    }

    private static SortedMap<String, byte[]> copy(Map<String, byte[]> records) {
        SortedMap<String, byte[]> copies = new TreeMap<>();
        records.forEach((name, value) -> copies.put(name, value.clone()));
        return copies;
    }
}

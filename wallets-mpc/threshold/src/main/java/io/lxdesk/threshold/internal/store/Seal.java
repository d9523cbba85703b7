package io.lxdesk.threshold.internal.store;

import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.net.IdentityKey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bouncycastle.crypto.digests.SHA256Digest;

/**
 * The format of stores and backups: a data key, and the header that holds it wrapped. One thread at a time may call it.
 *
 * <p>A file is the header (version, kind, wrapped key), the records under AES-256-GCM with the header as associated
 * data, and a SHA-256 of all that. The hash adds no security; it tells a damaged file from a wrong passphrase.
 */
final class Seal {
    private static final int VERSION = 1;
    private static final int MAX_FILE_SIZE = 256 << 20;
    private static final int HASH_SIZE = 32;

    /** A file's content, which the caller wipes. */
    record Opened(Seal seal, SortedMap<String, byte[]> records) {
        void wipe() {
            seal.wipe();
            records.values().forEach(value -> Arrays.fill(value, (byte) 0));
        }
    }

    private final byte[] header;
    private final byte[] dataKey;

    private Seal(KeyWrap wrap, byte[] wrapped, byte[] dataKey) {
        this.header = new Out().raw(context(wrap)).sized(wrapped).toBytes();
        this.dataKey = dataKey;
    }

    /** With a new data key. */
    static Seal generate(KeyWrap wrap) throws IOException {
        byte[] dataKey = Gcm.random(Gcm.KEY_SIZE);
        return new Seal(wrap, wrap.wrap(dataKey, context(wrap)), dataKey);
    }

    static Opened read(Path file, KeyWrap wrap) throws IOException {
        try {
            In in = In.of(checked(PrivateFiles.read(file, MAX_FILE_SIZE)));
            requireKind(in.u8(), wrap.kind());
            byte[] wrapped = in.sized();
            byte[] dataKey = wrap.unwrap(wrapped, context(wrap));
            Seal seal = new Seal(wrap, wrapped, dataKey);
            try {
                return new Opened(seal, seal.decrypt(in.rest()));
            } catch (IllegalArgumentException e) {
                seal.wipe();
                throw e;
            }
        } catch (IllegalArgumentException e) {
            throw new StoreException(file, "it is damaged: " + e.getMessage());
        } catch (IOException e) {
            throw StoreException.of(file, e);
        }
    }

    /** Returns what lies between the version and the hash. */
    private static byte[] checked(byte[] file) throws IOException {
        int version = In.of(file).u8();
        if (version > VERSION) {
            throw new IOException(
                    "it is in version " + version + ", which needs a later release, or it is not a store or backup");
        }
        int end = file.length - HASH_SIZE;
        if (version != VERSION || end < 1 || !Arrays.equals(sha256(file, end), 0, HASH_SIZE, file, end, file.length)) {
            throw new IllegalArgumentException("its checksum does not match");
        }
        return Arrays.copyOfRange(file, 1, end);
    }

    private static void requireKind(int code, KeyWrap.Kind expected) throws IOException {
        if (code != expected.code) {
            String found = Stream.of(KeyWrap.Kind.values())
                    .filter(kind -> kind.code == code)
                    .map(kind -> kind.description)
                    .findFirst()
                    .orElse("of an unknown kind");
            throw new IOException("it is " + found + ", not " + expected.description);
        }
    }

    private SortedMap<String, byte[]> decrypt(byte[] sealed) {
        if (dataKey.length != Gcm.KEY_SIZE) {
            throw new IllegalArgumentException("its data key has the wrong size");
        }
        byte[] plain = Gcm.open(dataKey, header, sealed)
                .orElseThrow(() -> new IllegalArgumentException("it fails authentication"));
        try {
            SortedMap<String, byte[]> records = new TreeMap<>();
            In.read(plain, in -> in.list(Integer.MAX_VALUE, item -> Map.entry(item.text(), item.sized())))
                    .forEach(entry -> records.put(entry.getKey(), entry.getValue()));
            if (records.getOrDefault(Records.IDENTITY, new byte[0]).length != IdentityKey.SEED_SIZE) {
                throw new IllegalArgumentException("it holds no identity");
            }
            return records;
        } finally {
            Arrays.fill(plain, (byte) 0);
        }
    }

    /** A whole file. */
    byte[] encrypt(SortedMap<String, byte[]> records) throws IOException {
        byte[] plain = new Out()
                .list(
                        records.entrySet(),
                        (entry, out) -> out.text(entry.getKey()).sized(entry.getValue()))
                .toBytes();
        try {
            byte[] content =
                    new Out().raw(header).raw(Gcm.seal(dataKey, header, plain)).toBytes();
            if (content.length > MAX_FILE_SIZE - HASH_SIZE) {
                throw new IOException("it would pass " + (MAX_FILE_SIZE >> 20) + " MiB, which is the limit");
            }
            return new Out().raw(content).raw(sha256(content, content.length)).toBytes();
        } finally {
            Arrays.fill(plain, (byte) 0);
        }
    }

    void wipe() {
        Arrays.fill(dataKey, (byte) 0);
    }

    static byte[] sha256(byte[] bytes, int length) {
        SHA256Digest digest = new SHA256Digest();
        digest.update(bytes, 0, length);
        byte[] hash = new byte[HASH_SIZE];
        digest.doFinal(hash, 0);
        return hash;
    }

    private static byte[] context(KeyWrap wrap) {
        return new Out().u8(VERSION).u8(wrap.kind().code).toBytes();
    }
}

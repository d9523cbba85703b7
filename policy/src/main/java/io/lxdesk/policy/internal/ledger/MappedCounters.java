package io.lxdesk.policy.internal.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.policy.internal.Hashes;
import io.lxdesk.policy.internal.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;

/**
 * Counters in a mapped file, which survive the death of the process and are shared with others that map it. Any
 * thread may call it.
 *
 * <p>Format: version byte 1 and {@code LXC}, padded to one slot, then 2,048 slots of 256 bytes. A slot has a key, a
 * value and the length of its name, each a little-endian i64, and then the name in UTF-8. The key is the first eight
 * bytes of the name's SHA-256 with the lowest bit set, or zero in a free slot. A name takes the first free slot from
 * {@code (key >>> 1) mod 2048} on.
 */
final class MappedCounters implements Counters {
    static final int SLOTS = 2048;

    private static final byte[] HEADER = {1, 'L', 'X', 'C'};
    private static final int SLOT = 256;
    private static final int VALUE = 8;
    private static final int LENGTH = 16;
    private static final int NAME = 24;
    private static final int SIZE = SLOT + SLOTS * SLOT;
    private static final VarHandle LONGS = MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final MappedByteBuffer file;

    private MappedCounters(MappedByteBuffer file) {
        this.file = file;
    }

    /** Synchronized because the file lock, which keeps processes apart, is an error within one. */
    static synchronized MappedCounters open(Path path) {
        try (FileChannel channel =
                FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            channel.lock();
            if (channel.size() == 0) {
                fill(channel);
            }
            ByteBuffer header = ByteBuffer.allocate(HEADER.length);
            channel.read(header, 0);
            if (channel.size() != SIZE || !Arrays.equals(header.array(), HEADER)) {
                throw new IOException("it is damaged, or not a version 1 ledger");
            }
            return new MappedCounters(channel.map(FileChannel.MapMode.READ_WRITE, 0, SIZE));
        } catch (IOException e) {
            throw new UncheckedIOException("ledger " + path + " cannot be used: " + TextFile.describe(e), e);
        }
    }

    /** Written in full, since a store to a hole on a full disk would kill the process. */
    private static void fill(FileChannel channel) throws IOException {
        try {
            ByteBuffer empty = ByteBuffer.allocate(SIZE).put(HEADER).clear();
            while (empty.hasRemaining()) {
                channel.write(empty);
            }
            channel.force(true);
        } catch (IOException e) {
            channel.truncate(0);
            throw e;
        }
    }

    @Override
    public Cell cell(String name) {
        byte[] bytes = name.getBytes(UTF_8);
        long key = keyOf(name);
        for (int i = 0; i < SLOTS && bytes.length <= SLOT - NAME; i++) {
            int at = slotAt(key, i);
            long found = (long) LONGS.compareAndExchange(file, at, 0L, key);
            if (found == 0 || found == key) {
                // Each user writes the name, since the first may have died before it did.
                file.put(at + NAME, bytes);
                LONGS.setVolatile(file, at + LENGTH, (long) bytes.length);
                return new Cell(file, at + VALUE);
            }
        }
        throw new IllegalStateException("the ledger has no room for the counter '" + name + "'");
    }

    @Override
    public long peek(String name) {
        long key = keyOf(name);
        for (int i = 0; i < SLOTS; i++) {
            int at = slotAt(key, i);
            long found = (long) LONGS.getVolatile(file, at);
            if (found == 0 || found == key) {
                return found == 0 ? 0 : new Cell(file, at + VALUE).get();
            }
        }
        return 0;
    }

    private static long keyOf(String name) {
        return ByteBuffer.wrap(Hashes.of(name)).order(ByteOrder.LITTLE_ENDIAN).getLong() | 1;
    }

    private static int slotAt(long key, int probe) {
        return SLOT + (int) (((key >>> 1) + probe) & (SLOTS - 1)) * SLOT;
    }

    @Override
    public Set<String> names() {
        Set<String> names = new HashSet<>();
        for (int at = SLOT; at < SIZE; at += SLOT) {
            long length = (long) LONGS.getVolatile(file, at + LENGTH);
            if (length > 0 && length <= SLOT - NAME) {
                byte[] bytes = new byte[(int) length];
                file.get(at + NAME, bytes);
                names.add(new String(bytes, UTF_8));
            }
        }
        return names;
    }

    @Override
    public void force() {
        file.force();
    }
}

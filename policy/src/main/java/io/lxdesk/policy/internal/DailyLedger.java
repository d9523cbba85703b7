package io.lxdesk.policy.internal;

import io.lxdesk.policy.internal.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * How much of the daily limit each day has used. There is one atomic counter for every day, so nothing has to happen at
 * midnight, and an order can be released to the day that it was taken from. Any thread may use it; a mapped file
 * survives the death of the process and is shared with other processes that map it.
 *
 * <p>Format: version byte 1, {@code LXL}, four random bytes that name the ledger, then a little-endian i64 of units for
 * each UTC day from 1970.
 */
public final class DailyLedger {
    private static final byte[] HEADER = {1, 'L', 'X', 'L'};
    private static final int COUNTERS_AT = HEADER.length + Integer.BYTES;
    private static final long FULL = Long.MAX_VALUE;
    private static final int DAYS = 1 << 16;
    private static final int SIZE = COUNTERS_AT + DAYS * Long.BYTES;
    private static final VarHandle COUNTERS =
            MethodHandles.byteBufferViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final ByteBuffer counters;

    private final int name;

    private DailyLedger(ByteBuffer counters, int name) {
        this.counters = counters;
        this.name = name;
    }

    public static DailyLedger inMemory() {
        return new DailyLedger(
                ByteBuffer.allocateDirect(SIZE + Long.BYTES).alignedSlice(Long.BYTES), new SecureRandom().nextInt());
    }

    /** Synchronized because the file lock, which keeps processes apart, is an error within one. */
    public static synchronized DailyLedger open(Path file) {
        try {
            Path directory = file.toAbsolutePath().resolveSibling("");
            // Checked first, because some releases of Java 17 take a link to a directory for an obstacle.
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            try (FileChannel channel = FileChannel.open(
                    file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
                channel.lock();
                if (channel.size() == 0) {
                    // Written in full, since a store to a hole on a full disk would kill the process.
                    ByteBuffer empty = ByteBuffer.allocate(SIZE)
                            .put(HEADER)
                            .putInt(new SecureRandom().nextInt())
                            .clear();
                    while (empty.hasRemaining()) {
                        channel.write(empty);
                    }
                    channel.force(true);
                }
                ByteBuffer header = ByteBuffer.allocate(HEADER.length);
                channel.read(header, 0);
                if (channel.size() != SIZE || !Arrays.equals(header.array(), HEADER)) {
                    throw new IOException("it is damaged, or not a version 1 ledger");
                }
                ByteBuffer counters = channel.map(FileChannel.MapMode.READ_WRITE, 0, SIZE);
                if (IntStream.range(0, DAYS).anyMatch(day -> counters.get(offset(day) + Long.BYTES - 1) < 0)) {
                    throw new IOException("it is damaged: a day's use is negative");
                }
                return new DailyLedger(counters, counters.getInt(HEADER.length));
            }
        } catch (IOException e) {
            throw new UncheckedIOException("ledger " + file + " cannot be used: " + TextFile.describe(e), e);
        }
    }

    /** Names a reservation's ledger and day, so that one from another ledger is never given back to this. */
    public long token(int day) {
        return Integer.toUnsignedLong(name) * DAYS + day;
    }

    public boolean gave(long token) {
        return token == token(dayOf(token));
    }

    public static int dayOf(long token) {
        return (int) (token & (DAYS - 1));
    }

    public long used(int day) {
        long used = (long) COUNTERS.getVolatile(counters, offset(day));
        if (used < 0) {
            throw new IllegalStateException("the ledger is damaged: the day's use is negative");
        }
        return used;
    }

    public boolean compareAndSet(int day, long expected, long used) {
        return COUNTERS.compareAndSet(counters, offset(day), expected, used);
    }

    /**
     * A day with no limit can use more than a counter holds. The counter then stays full, which errs on the safe side.
     */
    public static long sum(long used, long units) {
        return units > FULL - used ? FULL : used + units;
    }

    public void add(int day, long units) {
        long used;
        do {
            used = used(day);
        } while (!compareAndSet(day, used, sum(used, units)));
    }

    public void subtract(int day, long units) {
        long used;
        do {
            used = used(day);
            if (units < 0 || units > used) {
                throw new IllegalStateException("the ledger does not hold the value that is being released");
            }
        } while (used != FULL && !compareAndSet(day, used, used - units));
    }

    private static int offset(int day) {
        return COUNTERS_AT + Objects.checkIndex(day, DAYS) * Long.BYTES;
    }
}

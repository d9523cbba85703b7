package io.lxdesk.threshold.internal.math;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Strings of bits as 64-bit words, lowest first, for the OT extension. Tests compare these with bit-by-bit loops. */
public final class Bits {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Bits() {}

    public static long[] read(byte[] bytes, int offset, int words) {
        long[] out = new long[words];
        Arrays.setAll(out, i -> (long) WORDS.get(bytes, offset + i * Long.BYTES));
        return out;
    }

    public static void write(long[] words, byte[] out, int offset) {
        for (int i = 0; i < words.length; i++) {
            WORDS.set(out, offset + i * Long.BYTES, words[i]);
        }
    }

    /** All ones if the bit is set, and zero if not. */
    public static long mask(long[] words, int bit) {
        return -((words[bit / Long.SIZE] >>> (bit % Long.SIZE)) & 1);
    }

    /** Adds {@code other} into {@code target} where the mask is set. */
    public static void xor(long[] target, long[] other, long mask) {
        for (int i = 0; i < target.length; i++) {
            target[i] ^= other[i] & mask;
        }
    }

    /** Bit l of row j is bit j of column l. Both counts are multiples of 64. */
    public static long[][] transpose(long[][] columns, int rowCount) {
        long[][] rows = new long[rowCount][columns.length / Long.SIZE];
        long[] block = new long[Long.SIZE];
        for (int down = 0; down < rowCount / Long.SIZE; down++) {
            for (int across = 0; across < columns.length / Long.SIZE; across++) {
                for (int i = 0; i < Long.SIZE; i++) {
                    block[i] = columns[across * Long.SIZE + i][down];
                }
                transpose(block);
                for (int i = 0; i < Long.SIZE; i++) {
                    rows[down * Long.SIZE + i][across] = block[i];
                }
            }
        }
        Arrays.fill(block, 0);
        return rows;
    }

    /** Swaps the two off-diagonal quarters of the block, then of each quarter, and so on. */
    private static void transpose(long[] block) {
        long lower = 0xFFFF_FFFFL;
        for (int half = Long.SIZE / 2; half > 0; half /= 2) {
            for (int i = 0; i < Long.SIZE; i = (i + half + 1) & ~half) {
                long differing = ((block[i] >>> half) ^ block[i + half]) & lower;
                block[i] ^= differing << half;
                block[i + half] ^= differing;
            }
            lower ^= lower << (half / 2);
        }
    }

    /**
     * Cuts a column into blocks of 128 bits, multiplies each but the last by its coefficient in GF(2^128), and adds
     * them all. The modulus is z^128 + z^7 + z^2 + z + 1. Only the coefficients, which are public, choose an index.
     */
    public static long[] fold(long[] column, long[] coefficients) {
        long low = column[coefficients.length];
        long high = column[coefficients.length + 1];
        long[] lows = new long[16];
        long[] highs = new long[16];
        for (int at = 0; at < coefficients.length; at += 2) {
            lows[1] = column[at];
            highs[1] = column[at + 1];
            for (int i = 2; i < 16; i += 2) {
                lows[i] = lows[i / 2] << 1 ^ overflow(highs[i / 2] >>> 63);
                highs[i] = highs[i / 2] << 1 | lows[i / 2] >>> 63;
                lows[i + 1] = lows[i] ^ lows[1];
                highs[i + 1] = highs[i] ^ highs[1];
            }
            long productLow = 0;
            long productHigh = 0;
            for (int bit = 124; bit >= 0; bit -= 4) {
                int digit = (int) (coefficients[at + bit / Long.SIZE] >>> (bit % Long.SIZE)) & 15;
                long top = productHigh >>> 60;
                productHigh = (productHigh << 4 | productLow >>> 60) ^ highs[digit];
                productLow = productLow << 4 ^ overflow(top) ^ lows[digit];
            }
            low ^= productLow;
            high ^= productHigh;
        }
        wipe(lows, highs);
        return new long[] {low, high};
    }

    private static long overflow(long top) {
        return top ^ top << 1 ^ top << 2 ^ top << 7;
    }

    public static void wipe(long[]... strings) {
        for (long[] words : strings) {
            Arrays.fill(words, 0);
        }
    }
}

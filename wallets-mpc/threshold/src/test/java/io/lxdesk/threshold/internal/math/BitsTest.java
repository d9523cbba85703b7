package io.lxdesk.threshold.internal.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BitsTest {
    private final SeededRandom random = new SeededRandom(2);

    private static boolean bit(byte[] bytes, int index) {
        return (bytes[index / 8] >> (index % 8) & 1) == 1;
    }

    @Test
    void transposesBitForBitAndDropsTheLastRows() {
        byte[][] columns = Stream.generate(() -> random.bytes(80)).limit(128).toArray(byte[][]::new);
        long[][] rows = Bits.transpose(
                Stream.of(columns).map(column -> Bits.read(column, 0, 10)).toArray(long[][]::new), 512);
        assertThat(rows).hasDimensions(512, 2);
        for (int j = 0; j < 512; j++) {
            for (int l = 0; l < 128; l++) {
                assertThat(Bits.mask(rows[j], l)).isEqualTo(bit(columns[l], j) ? -1L : 0L);
            }
        }
    }

    @Test
    void foldsAsSchoolbookMultiplicationOfPolynomialsDoes() {
        for (int run = 0; run < 40; run++) {
            byte[] column = random.bytes(80);
            byte[] coefficients = random.bytes(64);
            if (run == 0) {
                Arrays.fill(column, (byte) -1);
                Arrays.fill(coefficients, (byte) -1);
            }
            byte[] folded = new byte[16];
            Bits.write(Bits.fold(Bits.read(column, 0, 10), Bits.read(coefficients, 0, 8)), folded, 0);
            assertThat(BitSet.valueOf(folded)).isEqualTo(slowFold(column, coefficients));
        }
    }

    private static BitSet slowFold(byte[] column, byte[] coefficients) {
        BitSet sum = BitSet.valueOf(column).get(512, 640);
        for (int i = 0; i < 512; i++) {
            for (int j = 0; j < 128; j++) {
                if (bit(column, i) && bit(coefficients, i / 128 * 128 + j)) {
                    sum.flip(i % 128 + j);
                }
            }
        }
        while (sum.length() > 128) {
            int shift = sum.length() - 129;
            IntStream.of(128, 7, 2, 1, 0).forEach(power -> sum.flip(power + shift));
        }
        return sum;
    }
}

package io.lxdesk.ws.internal;

import io.lxdesk.OrderBook;
import io.lxdesk.Side;
import io.lxdesk.spi.WireBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.function.ToLongFunction;
import java.util.zip.CRC32;

/**
 * LX's CRC-32 of a book's best 25 levels a side, as {@code bidPrice:bidSize:askPrice:askSize:…}. Between two deltas
 * most levels stay, so each one's text is kept, and copied a word at a time. One thread uses it at a time.
 */
public final class BookChecksum implements ToLongFunction<OrderBook> {
    private static final int LEVELS = 25;

    // A level is a row of words: price, size, the length of its text, and the text with a colon after each number.
    private static final int PRICE = 0;
    private static final int QUANTITY = 1;
    private static final int LENGTH = 2;
    private static final int TEXT = 3;
    private static final int TEXT_WORDS = 6;
    private static final int ROW = TEXT + TEXT_WORDS;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final long[] bids = new long[LEVELS * ROW];
    private final long[] asks = new long[LEVELS * ROW];
    private final byte[] text = new byte[2 * LEVELS * TEXT_WORDS * Long.BYTES];
    private final WireBuffer scratch = new WireBuffer(TEXT_WORDS * Long.BYTES);
    private final CRC32 crc = new CRC32();

    @Override
    public long applyAsLong(OrderBook book) {
        int bidCount = update(bids, book, Side.BUY);
        int askCount = update(asks, book, Side.SELL);
        int length = 0;
        for (int rank = 0; rank < Math.max(bidCount, askCount); rank++) {
            if (rank < bidCount) {
                length = append(bids, rank * ROW, length);
            }
            if (rank < askCount) {
                length = append(asks, rank * ROW, length);
            }
        }
        crc.reset();
        // Every level ends in a colon, and the text does not.
        crc.update(text, 0, Math.max(0, length - 1));
        return crc.getValue();
    }

    /** Rows are shifted only to save writing: one that still differs from its level is written anew. */
    private int update(long[] rows, OrderBook book, Side side) {
        int count = Math.min(LEVELS, book.levels(side));
        for (int rank = 0; rank < count; rank++) {
            int row = rank * ROW;
            long price = book.priceUnits(side, rank);
            long quantity = book.quantityUnits(side, rank);
            if (rows[row + PRICE] != price || rows[row + QUANTITY] != quantity) {
                align(rows, row, price, side);
                if (rows[row + PRICE] != price || rows[row + QUANTITY] != quantity) {
                    write(rows, row, price, quantity);
                }
            }
        }
        return count;
    }

    /** Closes the gap of levels that have gone, or opens one for a level that is new. */
    private static void align(long[] rows, int row, long price, Side side) {
        int from = row;
        while (from < rows.length && (side == Side.BUY ? rows[from + PRICE] > price : rows[from + PRICE] < price)) {
            from += ROW;
        }
        if (from < rows.length) {
            int to = rows[from + PRICE] == price ? row : row + ROW;
            System.arraycopy(rows, from, rows, to, rows.length - Math.max(from, to));
        }
    }

    private void write(long[] rows, int row, long price, long quantity) {
        scratch.truncate(0);
        JsonOutput.decimal(price, scratch);
        JsonOutput.decimal(quantity, scratch.putByte(':'));
        scratch.putByte(':');
        rows[row + PRICE] = price;
        rows[row + QUANTITY] = quantity;
        rows[row + LENGTH] = scratch.length();
        for (int i = 0; i < TEXT_WORDS; i++) {
            rows[row + TEXT + i] = (long) WORDS.get(scratch.array(), i * Long.BYTES);
        }
    }

    /** What is copied beyond the level's text is overwritten by the next. */
    private int append(long[] rows, int row, int at) {
        int length = (int) rows[row + LENGTH];
        WORDS.set(text, at, rows[row + TEXT]);
        WORDS.set(text, at + Long.BYTES, rows[row + TEXT + 1]);
        WORDS.set(text, at + 2 * Long.BYTES, rows[row + TEXT + 2]);
        for (int i = 3; i * Long.BYTES < length; i++) {
            WORDS.set(text, at + i * Long.BYTES, rows[row + TEXT + i]);
        }
        return at + length;
    }
}

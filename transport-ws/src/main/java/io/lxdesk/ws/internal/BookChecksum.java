package io.lxdesk.ws.internal;

import io.lxdesk.OrderBook;
import io.lxdesk.Side;
import io.lxdesk.spi.WireBuffer;
import java.util.function.ToLongFunction;
import java.util.zip.CRC32;

/**
 * LX's CRC-32 of a book's best 25 levels a side, as {@code bidPrice:bidSize:askPrice:askSize:…}. Between two deltas
 * most levels stay, so their text is copied from the last time rather than written again. One thread uses it at a time.
 */
public final class BookChecksum implements ToLongFunction<OrderBook> {
    private static final int LEVELS = 25;

    private final CRC32 crc = new CRC32();
    private Text last = new Text();
    private Text next = new Text();

    /** The checksum's text, and where in it each level lies. Level {@code n} of the asks is at {@code LEVELS + n}. */
    private static final class Text {
        final WireBuffer bytes = new WireBuffer(2048);
        final long[] prices = new long[2 * LEVELS];
        final long[] quantities = new long[2 * LEVELS];
        final int[] starts = new int[2 * LEVELS];
        final int[] lengths = new int[2 * LEVELS];
        int bids;
        int asks;
    }

    @Override
    public long applyAsLong(OrderBook book) {
        Text text = next;
        text.bytes.truncate(0);
        text.bids = Math.min(LEVELS, book.levels(Side.BUY));
        text.asks = Math.min(LEVELS, book.levels(Side.SELL));
        int bid = 0;
        int ask = LEVELS;
        for (int rank = 0; rank < Math.max(text.bids, text.asks); rank++) {
            if (rank < text.bids) {
                long price = book.priceUnits(Side.BUY, rank);
                while (bid < last.bids && last.prices[bid] > price) {
                    bid++;
                }
                put(rank, price, book.quantityUnits(Side.BUY, rank), bid < last.bids ? bid : -1);
            }
            if (rank < text.asks) {
                long price = book.priceUnits(Side.SELL, rank);
                while (ask < LEVELS + last.asks && last.prices[ask] < price) {
                    ask++;
                }
                put(LEVELS + rank, price, book.quantityUnits(Side.SELL, rank), ask < LEVELS + last.asks ? ask : -1);
            }
        }
        next = last;
        last = text;
        crc.reset();
        // Every level ends in a colon, and the text does not.
        crc.update(text.bytes.array(), 0, Math.max(0, text.bytes.length() - 1));
        return crc.getValue();
    }

    private void put(int at, long price, long quantity, int before) {
        WireBuffer out = next.bytes;
        int start = out.length();
        if (before >= 0 && last.prices[before] == price && last.quantities[before] == quantity) {
            out.put(last.bytes.array(), last.starts[before], last.lengths[before]);
        } else {
            JsonOutput.decimal(price, out);
            JsonOutput.decimal(quantity, out.putByte(':'));
            out.putByte(':');
        }
        next.prices[at] = price;
        next.quantities[at] = quantity;
        next.starts[at] = start;
        next.lengths[at] = out.length() - start;
    }
}

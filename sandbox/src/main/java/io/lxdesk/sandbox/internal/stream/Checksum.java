package io.lxdesk.sandbox.internal.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.sandbox.internal.venue.Amounts;
import io.lxdesk.sandbox.internal.venue.OrderBook.Level;
import java.util.List;
import java.util.StringJoiner;
import java.util.zip.CRC32;

/** The CRC-32 of a book's best 25 levels a side. */
final class Checksum {
    private static final int LEVELS = 25;

    private Checksum() {}

    static long of(List<Level> bids, List<Level> asks) {
        StringJoiner text = new StringJoiner(":");
        for (int rank = 0; rank < LEVELS; rank++) {
            add(text, bids, rank);
            add(text, asks, rank);
        }
        CRC32 crc = new CRC32();
        crc.update(text.toString().getBytes(UTF_8));
        return crc.getValue();
    }

    private static void add(StringJoiner text, List<Level> side, int rank) {
        if (rank < side.size()) {
            text.add(Amounts.format(side.get(rank).price()))
                    .add(Amounts.format(side.get(rank).quantity()));
        }
    }
}

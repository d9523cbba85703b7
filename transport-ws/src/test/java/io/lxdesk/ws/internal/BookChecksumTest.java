package io.lxdesk.ws.internal;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Amounts;
import io.lxdesk.OrderBook;
import io.lxdesk.Side;
import io.lxdesk.internal.Book;
import io.lxdesk.spi.StreamEvent;
import io.lxdesk.ws.JsonRpcDialect;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

class BookChecksumTest {
    private final Book book = new Book("BTC-USD", JsonRpcDialect.create().newBookChecksum());
    private final Book unchecked = new Book("BTC-USD", unused -> 0);
    private final StreamEvent event = new StreamEvent();

    @Test
    void agreesWithTheDocumentedExample() {
        begin(StreamEvent.Kind.BOOK_SNAPSHOT);
        event.bids.add(Amounts.parse("100.5"), Amounts.parse("2"));
        event.bids.add(Amounts.parse("100"), Amounts.parse("1"));
        event.asks.add(Amounts.parse("101"), Amounts.parse("0.25"));

        event.checksum = 3_109_731_841L;
        assertThat(book.apply(event)).isEqualTo(Book.Result.APPLIED);
        event.checksum++;
        assertThat(book.apply(event)).isEqualTo(Book.Result.BAD_CHECKSUM);
    }

    // One function sees every book in turn, because it keeps text from one to the next.
    @Test
    void agreesWithAPlainReferenceAsRandomBooksChange() {
        Random random = new Random(12);
        RandomJson values = new RandomJson(random);
        long[] prices = new long[0];
        for (int i = 0; i < 10_000; i++) {
            boolean snapshot = i % 250 == 0;
            if (snapshot) {
                prices = random.ints(random.nextInt(1, 90))
                        .mapToLong(n -> values.positive())
                        .toArray();
            }
            begin(snapshot ? StreamEvent.Kind.BOOK_SNAPSHOT : StreamEvent.Kind.BOOK_DELTA);
            for (int n = random.nextInt(5); n > 0; n--) {
                (random.nextBoolean() ? event.bids : event.asks)
                        .add(prices[random.nextInt(prices.length)], random.nextInt(3) == 0 ? 0 : values.positive());
            }
            unchecked.apply(event);
            event.checksum = reference(unchecked);

            assertThat(book.apply(event)).as("message %d", i).isEqualTo(Book.Result.APPLIED);
        }
    }

    private void begin(StreamEvent.Kind kind) {
        event.begin();
        event.kind = kind;
    }

    private static long reference(OrderBook book) {
        StringJoiner text = new StringJoiner(":");
        for (int rank = 0; rank < 25; rank++) {
            for (Side side : List.of(Side.BUY, Side.SELL)) {
                if (rank < book.levels(side)) {
                    text.add(plain(book.priceUnits(side, rank))).add(plain(book.quantityUnits(side, rank)));
                }
            }
        }
        CRC32 crc = new CRC32();
        crc.update(text.toString().getBytes(US_ASCII));
        return crc.getValue();
    }

    private static String plain(long units) {
        return BigDecimal.valueOf(units, 8).stripTrailingZeros().toPlainString();
    }
}

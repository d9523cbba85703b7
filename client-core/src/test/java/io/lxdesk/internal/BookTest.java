package io.lxdesk.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import io.lxdesk.OrderBook;
import io.lxdesk.Reply;
import io.lxdesk.Side;
import io.lxdesk.internal.Book.Result;
import io.lxdesk.spi.StreamEvent;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BookTest {
    private static final long CHECKSUM = 0xF000_0001L;

    private final Book book = new Book("A", unused -> CHECKSUM);

    @Test
    void agreesWithASortedMapOverRandomSnapshotsAndDeltas() {
        Random random = new Random(13);
        Map<Long, Long> bids = new TreeMap<>(Comparator.reverseOrder());
        Map<Long, Long> asks = new TreeMap<>();
        int prices = 0;
        for (int sequence = 0; sequence < 4000; sequence++) {
            boolean isSnapshot = sequence % 500 == 0;
            StreamEvent event = isSnapshot ? snapshot(sequence) : delta(sequence);
            if (isSnapshot) {
                prices = sequence % 1000 == 0 ? 8 : 900;
                bids.clear();
                asks.clear();
            }
            for (long price : random.longs(1, prices + 1)
                    .distinct()
                    .limit(random.nextInt(8))
                    .toArray()) {
                boolean bid = random.nextBoolean();
                long quantity = random.nextInt(3) == 0 ? 0 : random.nextLong(1, Long.MAX_VALUE);
                (bid ? event.bids : event.asks).add(price, quantity);
                (bid ? bids : asks).compute(price, (key, old) -> quantity == 0 ? null : quantity);
            }

            assertThat(book.apply(event)).isEqualTo(Result.APPLIED);
            assertThat(levels(book, Side.BUY)).isEqualTo(List.copyOf(bids.entrySet()));
            assertThat(levels(book, Side.SELL)).isEqualTo(List.copyOf(asks.entrySet()));
        }
        assertThat(book.levels(Side.BUY)).as("beyond the first arrays").isGreaterThan(256);
    }

    @Test
    void deltasAreIgnoredBeforeASnapshotAndWhenItHoldsThem() {
        assertThat(book.apply(delta(99))).isEqualTo(Result.IGNORED);
        assertThat(book.state()).isEqualTo(OrderBook.State.SYNCING);
        book.apply(snapshot(100));

        assertThat(IntStream.of(99, 100, 101, 101, 102).mapToObj(sequence -> book.apply(delta(sequence))))
                .containsExactly(Result.IGNORED, Result.IGNORED, Result.APPLIED, Result.IGNORED, Result.APPLIED);
    }

    @ParameterizedTest
    @CsvSource({"103,,GAP", "103,102,GAP", "102,99,GAP", "1,0,GAP", "102,,APPLIED", "110,101,APPLIED"})
    void aDeltaMustFollowTheLast(long sequence, Long previous, Result result) {
        book.apply(snapshot(100));
        book.apply(delta(101));
        StreamEvent next = delta(sequence);
        next.previousSequence = previous == null ? Reply.NO_VALUE : previous;

        assertThat(book.apply(next)).isEqualTo(result);
        assertThat(book.isLive()).isEqualTo(result == Result.APPLIED);
    }

    @ParameterizedTest
    @CsvSource({"0,1,4026531841,BAD_LEVEL", "1,-1,4026531841,BAD_LEVEL", "1,1,7,BAD_CHECKSUM"})
    void aFaultLeavesNothingToTradeOn(long price, long quantity, long checksum, Result result) {
        book.apply(withBid(snapshot(1), 5, 5));
        StreamEvent bad = withBid(delta(2), price, quantity);
        bad.checksum = checksum;

        assertThat(book.apply(bad)).isEqualTo(result);
        assertThat(book.state()).isEqualTo(OrderBook.State.SYNCING);
        assertThatIndexOutOfBoundsException().isThrownBy(() -> book.priceUnits(Side.BUY, 0));
    }

    @Test
    void aChecksumMayBeSigned() {
        StreamEvent event = snapshot(1);
        event.checksum = (int) CHECKSUM;

        assertThat(book.apply(event)).isEqualTo(Result.APPLIED);
    }

    @Test
    void aSideIsBounded() {
        StreamEvent full = snapshot(1);
        IntStream.range(0, 16_384).forEach(i -> full.bids.add(20_000 - i, 1));

        assertThat(book.apply(full)).isEqualTo(Result.APPLIED);
        assertThat(book.apply(withBid(delta(2), 30_000, 1))).isEqualTo(Result.BAD_LEVEL);
    }

    @Test
    void aCopyStaysAsItWasAndAStaleBookRevives() {
        book.apply(withBid(snapshot(1), 5, 6));
        book.markStale();
        OrderBook copy = book.copy();

        book.apply(withBid(delta(2), 5, 7));

        assertThat(book.isLive()).isTrue();
        assertThat(copy.state()).isEqualTo(OrderBook.State.STALE);
        assertThat(copy.sequence()).isEqualTo(1);
        assertThat(levels(copy, Side.BUY)).containsExactly(Map.entry(5L, 6L));
    }

    private static StreamEvent snapshot(long sequence) {
        StreamEvent event = delta(sequence);
        event.kind = StreamEvent.Kind.BOOK_SNAPSHOT;
        return event;
    }

    private static StreamEvent delta(long sequence) {
        StreamEvent event = new StreamEvent();
        event.begin();
        event.kind = StreamEvent.Kind.BOOK_DELTA;
        event.sequence = sequence;
        return event;
    }

    private static StreamEvent withBid(StreamEvent event, long price, long quantity) {
        event.bids.add(price, quantity);
        return event;
    }

    private static List<Map.Entry<Long, Long>> levels(OrderBook of, Side side) {
        return IntStream.range(0, of.levels(side))
                .mapToObj(i -> Map.entry(of.priceUnits(side, i), of.quantityUnits(side, i)))
                .toList();
    }
}

package io.lxdesk.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/** A book rebuilt from stream messages, each of which it checks. */
final class BookCopy {
    private final NavigableMap<BigDecimal, String> bids = new TreeMap<>(Comparator.reverseOrder());
    private final NavigableMap<BigDecimal, String> asks = new TreeMap<>();
    private long sequence;

    BookCopy(JsonNode snapshot) {
        assertThat(snapshot.get("type").textValue()).isEqualTo("orderbook_snapshot");
        sequence = snapshot.get("sequence").longValue();
        set(bids, snapshot.at("/data/bids"));
        set(asks, snapshot.at("/data/asks"));
        assertThat(snapshot.at("/data/checksum").longValue()).isEqualTo(checksum());
    }

    void apply(JsonNode update) {
        assertThat(update.get("prev_sequence").longValue()).isEqualTo(sequence);
        assertThat(update.get("sequence").longValue()).isEqualTo(++sequence);
        assertThat(update.at("/data/updates")).isNotEmpty();
        set(update.at("/data/side").textValue().equals("bid") ? bids : asks, update.at("/data/updates"));
        assertThat(update.at("/data/checksum").longValue()).isEqualTo(checksum());
        if (!bids.isEmpty() && !asks.isEmpty()) {
            assertThat(bids.firstKey()).isLessThan(asks.firstKey());
        }
    }

    void assertEquals(JsonNode book) {
        assertThat(List.copyOf(bids.values()))
                .isEqualTo(book.get("bids").valueStream().map(BookCopy::text).toList());
        assertThat(List.copyOf(asks.values()))
                .isEqualTo(book.get("asks").valueStream().map(BookCopy::text).toList());
    }

    private long checksum() {
        List<List<String>> sides = List.of(List.copyOf(bids.values()), List.copyOf(asks.values()));
        String text = IntStream.range(0, 25)
                .boxed()
                .flatMap(rank ->
                        sides.stream().filter(side -> rank < side.size()).map(side -> side.get(rank)))
                .collect(Collectors.joining(":"));
        CRC32 crc = new CRC32();
        crc.update(text.getBytes(UTF_8));
        return crc.getValue();
    }

    private static void set(Map<BigDecimal, String> side, JsonNode levels) {
        for (JsonNode level : levels) {
            BigDecimal price = new BigDecimal(level.get(0).textValue());
            if (level.get(1).textValue().equals("0")) {
                assertThat(side.remove(price)).isNotNull();
            } else {
                side.put(price, text(level));
            }
        }
    }

    private static String text(JsonNode level) {
        return level.get(0).textValue() + ":" + level.get(1).textValue();
    }
}

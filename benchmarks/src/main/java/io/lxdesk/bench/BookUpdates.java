package io.lxdesk.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.Amounts;
import io.lxdesk.internal.Book;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Inbound;
import io.lxdesk.ws.JsonRpcDialect;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * A delta parsed and applied, beside a Jackson tree and a {@link TreeMap}. Both follow one seeded stream and check its
 * sequence, once with a checksum in each message and once without.
 */
final class BookUpdates {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int DEPTH = 50;
    private static final int CHECKED_LEVELS = 25;
    private static final int MESSAGES = 4096;

    private BookUpdates() {}

    static void measure(Budget budget, Figures figures) throws Exception {
        System.err.println("Timing book updates");
        List<byte[]> checked = stream(true);
        List<byte[]> unchecked = stream(false);
        List<Repeated> turns = List.of(
                replay(checked, new Fast()),
                replay(checked, new Plain()),
                replay(unchecked, new Fast()),
                replay(unchecked, new Plain()));
        new Budget(budget.slice().dividedBy(4), 2 * budget.warmUpRounds(), budget.rounds()).interleave(turns);
        figures.put(
                "book_updates_over_jackson", turns.get(1).ns() / turns.get(0).ns());
        figures.put("book_update_ns", turns.get(0).ns());
        figures.put(
                "book_unchecked_over_jackson", turns.get(3).ns() / turns.get(2).ns());
        figures.put("book_unchecked_ns", turns.get(2).ns());
    }

    /** A book that throws if a message does not apply. */
    private interface Follower {
        void apply(byte[] message) throws IOException;
    }

    private static Repeated replay(List<byte[]> messages, Follower follower) {
        int[] next = {0};
        return new Repeated(64, () -> {
            follower.apply(messages.get(next[0]++ & (MESSAGES - 1)));
            return follower;
        });
    }

    /** A snapshot, then deltas of one to three levels, mostly near the top. A quarter of those that can, delete. */
    private static List<byte[]> stream(boolean withChecksums) {
        Random random = new Random(1);
        Plain book = new Plain();
        List<byte[]> messages = new ArrayList<>();
        for (int sequence = 1; sequence <= MESSAGES; sequence++) {
            ObjectNode root = JSON.createObjectNode().put("jsonrpc", "2.0").put("method", "lx_subscription");
            ObjectNode params = root.putObject("params")
                    .put("type", sequence == 1 ? "orderbook_snapshot" : "orderbook_update")
                    .put("channel", "orderbook")
                    .put("sequence", sequence)
                    .put("prev_sequence", sequence - 1)
                    .put("timestamp", 1_772_445_600_000L + sequence);
            ObjectNode data = params.putObject("data").put("symbol", "BTC-USD");
            if (sequence == 1) {
                ArrayNode bids = data.putArray("bids");
                ArrayNode asks = data.putArray("asks");
                for (int rank = 0; rank < DEPTH; rank++) {
                    addLevel(bids, -1 - rank, 1 + random.nextInt(50_000));
                    addLevel(asks, 1 + rank, 1 + random.nextInt(50_000));
                }
            } else {
                int sign = random.nextBoolean() ? -1 : 1;
                ArrayNode updates = data.put("side", sign < 0 ? "bid" : "ask").putArray("updates");
                for (int i = random.nextInt(3); i >= 0; i--) {
                    int rank = Math.min(random.nextInt(DEPTH), random.nextInt(DEPTH));
                    addLevel(updates, sign * (1 + rank), random.nextInt(4) == 0 ? 0 : 1 + random.nextInt(50_000));
                }
            }
            book.apply(params);
            if (withChecksums) {
                data.put("checksum", book.checksum());
            }
            messages.add(root.toString().getBytes(UTF_8));
        }
        return messages;
    }

    private static void addLevel(ArrayNode levels, int ticksFromMid, int lots) {
        levels.addArray()
                .add(Amounts.format((5_000_000L + 25L * ticksFromMid) * 1_000_000))
                .add(Amounts.format(lots * 10_000L));
    }

    /** The client's own decoder and book, as its I/O thread calls them. */
    private static final class Fast implements Follower {
        private final Dialect.Decoder decoder = JsonRpcDialect.create().newDecoder();
        private final Book book = new Book("BTC-USD", JsonRpcDialect.create().newBookChecksum());
        private final Inbound inbound = new Inbound();

        @Override
        public void apply(byte[] message) {
            inbound.clear();
            if (!decoder.decode(message, 0, message.length, inbound)
                    || book.apply(inbound.event) != Book.Result.APPLIED) {
                throw new IllegalStateException("lxdesk lost the book");
            }
        }
    }

    /** It keeps each level's text as it came, so that its checksum formats no number. */
    private static final class Plain implements Follower {
        private final NavigableMap<BigDecimal, Level> bids = new TreeMap<>(Comparator.reverseOrder());
        private final NavigableMap<BigDecimal, Level> asks = new TreeMap<>();
        private final StringBuilder text = new StringBuilder();
        private final CRC32 crc = new CRC32();
        private long sequence;

        private record Level(BigDecimal size, String priceText, String sizeText) {}

        @Override
        public void apply(byte[] message) throws IOException {
            apply(JSON.readTree(message).get("params"));
        }

        void apply(JsonNode params) {
            JsonNode data = params.get("data");
            if (params.get("type").textValue().equals("orderbook_snapshot")) {
                bids.clear();
                asks.clear();
                update(bids, data.get("bids"));
                update(asks, data.get("asks"));
            } else if (params.get("prev_sequence").longValue() == sequence) {
                update(data.get("side").textValue().equals("bid") ? bids : asks, data.get("updates"));
            } else {
                throw new IllegalStateException("the peer found a gap");
            }
            sequence = params.get("sequence").longValue();
            if (data.has("checksum") && data.get("checksum").longValue() != checksum()) {
                throw new IllegalStateException("the peer lost the book");
            }
        }

        private static void update(NavigableMap<BigDecimal, Level> side, JsonNode levels) {
            for (JsonNode level : levels) {
                String price = level.get(0).textValue();
                String sizeText = level.get(1).textValue();
                BigDecimal size = new BigDecimal(sizeText);
                if (size.signum() == 0) {
                    side.remove(new BigDecimal(price));
                } else {
                    side.put(new BigDecimal(price), new Level(size, price, sizeText));
                }
            }
        }

        long checksum() {
            text.setLength(0);
            Iterator<Level> bid = bids.values().iterator();
            Iterator<Level> ask = asks.values().iterator();
            for (int rank = 0; rank < CHECKED_LEVELS; rank++) {
                append(bid);
                append(ask);
            }
            crc.reset();
            crc.update(text.toString().getBytes(US_ASCII), 0, Math.max(0, text.length() - 1));
            return crc.getValue();
        }

        private void append(Iterator<Level> levels) {
            if (levels.hasNext()) {
                Level level = levels.next();
                text.append(level.priceText())
                        .append(':')
                        .append(level.sizeText())
                        .append(':');
            }
        }
    }
}

package io.lxdesk.ws.internal;

import static io.lxdesk.ws.internal.JacksonOracle.JSON;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.POJONode;
import com.fasterxml.jackson.databind.node.TextNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.lxdesk.OrderStatus;
import io.lxdesk.Reply;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Inbound;
import io.lxdesk.spi.Levels;
import io.lxdesk.spi.StreamEvent;
import io.lxdesk.spi.StreamEvent.Kind;
import io.lxdesk.ws.JsonRpcDialect;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StreamMessagesTest {
    private static final int ROUNDS = 1000;

    private final Random random = new Random(11);
    private final RandomJson values = new RandomJson(random);
    private final Dialect.Decoder decoder = JsonRpcDialect.create().newDecoder();
    private final Inbound inbound = new Inbound();
    private final StreamEvent event = inbound.event;

    @Test
    void readsTheDeltaThatLxDocuments() {
        notification("{'type':'orderbook_update','channel':'orderbook','sequence':8,'prev_sequence':7,"
                + "'data':{'symbol':'BTC-USDT','side':'bid','updates':[[100,1]],'checksum':3109731841}}");

        assertThat(event.kind).isEqualTo(Kind.BOOK_DELTA);
        assertThat(List.of(event.sequence, event.previousSequence, event.checksum))
                .containsExactly(8L, 7L, 3_109_731_841L);
        assertThat(pairs(event.bids)).containsExactly(List.of(10_000_000_000L, 100_000_000L));
        assertThat(pairs(event.asks)).isEmpty();
    }

    @Test
    void readsBooksAsJacksonDoesHoweverTheyAreSpelled() throws IOException {
        for (int i = 0; i < ROUNDS; i++) {
            boolean snapshot = random.nextBoolean();
            ObjectNode made = JSON.createObjectNode().put("checksum", random.nextLong(1L << 32));
            if (snapshot) {
                made.<ObjectNode>set("bids", levels()).set("asks", levels());
            } else {
                made.put("side", oneOf("bid", "ask")).set("updates", levels());
            }

            JsonNode data = exchange(snapshot ? "orderbook_snapshot" : "orderbook_update", "orderbook", made);

            String side = data.path("side").asText();
            assertThat(event.kind).isEqualTo(snapshot ? Kind.BOOK_SNAPSHOT : Kind.BOOK_DELTA);
            assertThat(event.checksum).isEqualTo(data.get("checksum").longValue());
            assertThat(pairs(event.bids)).isEqualTo(pairs(data.path(side.equals("bid") ? "updates" : "bids")));
            assertThat(pairs(event.asks)).isEqualTo(pairs(data.path(side.equals("ask") ? "updates" : "asks")));
        }
    }

    @Test
    void readsTradesAsJacksonDoesHoweverTheyAreSpelled() throws IOException {
        for (int i = 0; i < ROUNDS; i++) {
            ObjectNode made = amounts("price", "size")
                    .put("trade_id", values.text())
                    .put("side", oneOf("buy", "sell"))
                    .put("timestamp", random.nextLong(1L << 42));

            JsonNode data = exchange("trade", "trades", made);

            assertThat(event.kind).isEqualTo(Kind.TRADE);
            assertThat(event.tradeId).hasToString(data.get("trade_id").asText());
            assertThat(event.side.name()).isEqualToIgnoringCase(data.get("side").asText());
            assertThat(List.of(event.priceUnits, event.quantityUnits)).isEqualTo(units(data, "price", "size"));
            assertThat(event.timeMs).isEqualTo(data.get("timestamp").longValue());
        }
    }

    @Test
    void readsOrderEventsAsJacksonDoesHoweverTheyAreSpelled() throws IOException {
        String[] names = {"price", "size", "filled_size", "fill_price", "fill_size", "fill_fee"};
        for (int i = 0; i < ROUNDS; i++) {
            String type = oneOf("order_accepted", "order_open", "order_fill", "order_done");
            ObjectNode made = amounts(names)
                    .put("order_id", values.text())
                    .put("client_order_id", values.text())
                    .put("status", oneOf("open", "partially_filled", "filled", "cancelled", "expired"))
                    .put("fee_currency", values.text())
                    .put("liquidity", oneOf("maker", "taker"));
            made.set("fill_fee", amount(oneOf("", "-")));

            JsonNode data = exchange(type, "orders", made);

            assertThat(event.kind).isEqualTo(type.equals("order_fill") ? Kind.FILL : Kind.ORDER);
            assertThat(inbound.orderId).hasToString(data.get("order_id").asText());
            assertThat(inbound.clientOrderId)
                    .hasToString(data.get("client_order_id").asText());
            assertThat(inbound.status.name())
                    .isEqualToIgnoringCase(data.get("status").asText());
            assertThat(event.feeCurrency).hasToString(data.get("fee_currency").asText());
            assertThat(event.liquidity.name())
                    .isEqualToIgnoringCase(data.get("liquidity").asText());
            assertThat(List.of(
                            event.priceUnits,
                            event.quantityUnits,
                            inbound.filledUnits,
                            event.fillPriceUnits,
                            event.fillQuantityUnits,
                            event.feeUnits))
                    .isEqualTo(units(data, names));
        }
    }

    @Test
    void aMessageOfAnUnknownTypeKeepsItsChannelAndText() throws IOException {
        for (int i = 0; i < ROUNDS; i++) {
            exchange("ticker" + values.text(), "ticker", JSON.createObjectNode());

            assertThat(event.kind).isEqualTo(Kind.OTHER);
        }
    }

    @Test
    void aRejectionNeedsNoStatusAndNoChannel() {
        notification("{'type':'order_rejected','data':{'client_order_id':'c1','reason':'x'}}");

        assertThat(event.kind).isEqualTo(Kind.ORDER);
        assertThat(event.channel).hasToString("orders");
        assertThat(inbound.status).isEqualTo(OrderStatus.REJECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"['0.000000001','1']", "['1','-1']", "['1']", "[]", "7", "['99999999999999','1']"})
    void aLevelThatIsNotTwoExactAmountsIsMarkedAndNeverRounded(String level) {
        notification("{'type':'orderbook_update','data':{'side':'ask','updates':[" + level + "]}}");

        assertThat(pairs(event.asks)).singleElement().matches(pair -> pair.contains(Reply.NO_VALUE));
    }

    @ParameterizedTest
    @CsvSource(
            quoteCharacter = '"',
            delimiter = '|',
            value = {"'checksum':'x1'|1", "'checksum':null|0", "'bids':{}|1", "'bids':null|0"})
    void anUnreadableChecksumOrListSpoilsTheBookAndANullDoesNot(String member, int marks) {
        notification("{'type':'orderbook_snapshot','timestamp':5,'data':{'timestamp':'noon'," + member + "}}");

        assertThat(pairs(event.bids)).isEqualTo(Collections.nCopies(marks, List.of(Reply.NO_VALUE, Reply.NO_VALUE)));
        assertThat(event.timeMs).isEqualTo(5);
    }

    @Test
    void aDeltaWithNoSideIsMarked() {
        notification("{'type':'orderbook_update','data':{'updates':[['1','1']]}}");

        assertThat(event.bids.priceUnits(0)).isEqualTo(Reply.NO_VALUE);
    }

    @Test
    void anotherMethodIsNoStreamAndAStreamIsNoAnswer() {
        assertThat(decode("{'method':'lx_other','params':{'type':'trade'},'id':5}"))
                .isTrue();
        assertThat(event.kind).isEqualTo(Kind.NONE);
        assertThat(inbound.requestId).isZero();

        assertThat(decode("{'method':'lx_subscription','params':{'type':'trade'},'id':5,'result':{}}"))
                .isFalse();
    }

    /** Decodes the data in a random envelope, checks that, and returns the data as Jackson reads it. */
    private JsonNode exchange(String type, String channel, ObjectNode data) throws IOException {
        ObjectNode made =
                values.padded(JSON.createObjectNode()).put("jsonrpc", "2.0").put("method", "lx_subscription");
        values.padded(made.putObject("params"))
                .put("type", type)
                .put("channel", channel)
                .put("sequence", random.nextLong(1L << 53))
                .put("prev_sequence", random.nextLong(1L << 53))
                .put("timestamp", random.nextLong(1L << 42))
                .set("data", values.padded(data).put("symbol", values.text()));
        String text = values.spell(made);
        byte[] bytes = ("[[" + text + "]]").getBytes(UTF_8);
        JsonNode params = JacksonOracle.read(text.getBytes(UTF_8)).get("params");

        inbound.clear();
        assertThat(decoder.decode(bytes, 2, bytes.length - 4, inbound)).as(text).isTrue();

        assertThat(inbound.requestId).isZero();
        assertThat(event.channel).hasToString(channel);
        assertThat(event.symbol).hasToString(params.at("/data/symbol").asText());
        assertThat(event.sequence).isEqualTo(params.get("sequence").longValue());
        assertThat(event.previousSequence).isEqualTo(params.get("prev_sequence").longValue());
        assertThat(JacksonOracle.read(Arrays.copyOfRange(
                        bytes, inbound.payloadOffset, inbound.payloadOffset + inbound.payloadLength)))
                .isEqualTo(params);
        return params.get("data");
    }

    private void notification(String params) {
        assertThat(decode("{'jsonrpc':'2.0','method':'lx_subscription','params':" + params + "}"))
                .isTrue();
    }

    private boolean decode(String singleQuoted) {
        byte[] bytes = singleQuoted.replace('\'', '"').getBytes(UTF_8);
        inbound.clear();
        return decoder.decode(bytes, 0, bytes.length, inbound);
    }

    private ArrayNode levels() {
        ArrayNode levels = JSON.createArrayNode();
        for (int i = random.nextInt(12); i > 0; i--) {
            ArrayNode level = levels.addArray().add(amount("")).add(amount(""));
            if (random.nextInt(4) == 0) {
                level.add(values.value(1));
            }
        }
        return levels;
    }

    private ObjectNode amounts(String... names) {
        ObjectNode data = JSON.createObjectNode();
        Arrays.stream(names).forEach(name -> data.set(name, amount("")));
        return data;
    }

    /** A string or a number, with or without trailing zeros. */
    private JsonNode amount(String sign) {
        BigDecimal value = BigDecimal.valueOf(random.nextInt(8) == 0 ? 0 : values.positive(), 8);
        String text = sign + (random.nextBoolean() ? value.stripTrailingZeros() : value.setScale(10)).toPlainString();
        return random.nextBoolean() ? new TextNode(text) : new POJONode(new RawValue(text));
    }

    private String oneOf(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static List<Long> units(JsonNode data, String... names) {
        return Arrays.stream(names).map(name -> unitsOf(data.get(name))).toList();
    }

    private static long unitsOf(JsonNode amount) {
        return new BigDecimal(amount.asText()).movePointRight(8).longValueExact();
    }

    private static List<List<Long>> pairs(JsonNode levels) {
        return levels.valueStream()
                .map(level -> List.of(unitsOf(level.get(0)), unitsOf(level.get(1))))
                .toList();
    }

    private static List<List<Long>> pairs(Levels levels) {
        return IntStream.range(0, levels.size())
                .mapToObj(i -> List.of(levels.priceUnits(i), levels.quantityUnits(i)))
                .toList();
    }
}

package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.Amounts;
import io.lxdesk.OrderBook;
import io.lxdesk.Reply;
import io.lxdesk.Side;
import io.lxdesk.Trade;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A book at one moment, as lines or as JSON.
 *
 * @param trades newest first
 */
record BookFrame(OrderBook book, int depth, List<Trade> trades) {
    static final int MAX_TRADES = 5;

    /** The most lines that are not levels. */
    static final int OTHER_LINES = MAX_TRADES + 4;

    private static final int MIN_WIDTH = 12;
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss").withZone(ZoneOffset.UTC);

    /** How one kind of amount is written, so that the points line up. */
    private record Format(int scale, int width) {
        static Format of(Stream<Long> units) {
            List<BigDecimal> amounts = units.map(Amounts::toDecimal).toList();
            int scale = amounts.stream().mapToInt(BigDecimal::scale).max().orElse(0);
            return new Format(
                    scale,
                    amounts.stream()
                            .mapToInt(amount ->
                                    amount.setScale(scale).toPlainString().length())
                            .reduce(MIN_WIDTH, Math::max));
        }

        String write(long units) {
            return pad(Amounts.toDecimal(units).setScale(scale).toPlainString());
        }

        String pad(String text) {
            return " ".repeat(width - text.length()) + text;
        }
    }

    ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("symbol", book.symbol())
                .put("state", Words.of(book.state()))
                .put("sequence", sequence().orElse(null))
                .put("spread", spread().orElse(null));
        for (Side side : List.of(Side.BUY, Side.SELL)) {
            ArrayNode all = json.putArray(side == Side.BUY ? "bids" : "asks");
            for (int i = 0; i < levels(side); i++) {
                all.addObject()
                        .put("price", Amounts.format(book.priceUnits(side, i)))
                        .put("quantity", Amounts.format(book.quantityUnits(side, i)));
            }
        }
        ArrayNode last = json.putArray("trades");
        trades.forEach(trade -> last.addObject()
                .put("tradeId", trade.tradeId())
                .put("side", Words.of(trade.takerSide()))
                .put("price", Amounts.format(trade.priceUnits()))
                .put("quantity", Amounts.format(trade.quantityUnits()))
                .put("time", trade.time().toString()));
        return json;
    }

    List<String> toLines() {
        Format price =
                Format.of(Stream.concat(all(book::priceUnits), trades.stream().map(Trade::priceUnits)));
        Format size = Format.of(
                Stream.concat(all(book::quantityUnits), trades.stream().map(Trade::quantityUnits)));
        List<String> lines = new ArrayList<>();
        lines.add(book.symbol() + "  " + mark()
                + spread().map(spread -> "  spread " + spread).orElse("")
                + sequence().map(number -> "  sequence " + number).orElse(""));
        lines.add(size.pad("QUANTITY") + "  " + price.pad("BID") + "  |" + price.pad("ASK") + "  "
                + size.pad("QUANTITY"));
        for (int i = 0; i < Math.max(levels(Side.BUY), levels(Side.SELL)); i++) {
            String bid = i < levels(Side.BUY)
                    ? size.write(book.quantityUnits(Side.BUY, i)) + "  " + price.write(book.priceUnits(Side.BUY, i))
                    : size.pad("") + "  " + price.pad("");
            String ask = i < levels(Side.SELL)
                    ? price.write(book.priceUnits(Side.SELL, i)) + "  " + size.write(book.quantityUnits(Side.SELL, i))
                    : "";
            lines.add(bid + "  |" + ask);
        }
        if (!trades.isEmpty()) {
            lines.add("");
            lines.add("Last trades (UTC)");
            trades.forEach(trade -> lines.add(size.write(trade.quantityUnits()) + "  " + price.write(trade.priceUnits())
                    + "  " + "%-4s".formatted(Words.of(trade.takerSide())) + "  " + TIME.format(trade.time())));
        }
        return lines;
    }

    private String mark() {
        return switch (book.state()) {
            case LIVE -> "LIVE";
            case STALE -> "** STALE: the last levels known **";
            case SYNCING -> "** SYNCING: waiting for the venue's book **";
        };
    }

    private int levels(Side side) {
        return Math.min(depth, book.levels(side));
    }

    private Stream<Long> all(BiFunction<Side, Integer, Long> amount) {
        return Stream.of(Side.values())
                .flatMap(side -> IntStream.range(0, levels(side)).mapToObj(level -> amount.apply(side, level)));
    }

    private Optional<Long> sequence() {
        return Optional.of(book.sequence()).filter(number -> number != Reply.NO_VALUE);
    }

    private Optional<String> spread() {
        return levels(Side.BUY) == 0 || levels(Side.SELL) == 0
                ? Optional.empty()
                : Optional.of(Amounts.format(book.priceUnits(Side.SELL, 0) - book.priceUnits(Side.BUY, 0)));
    }
}

package io.lxdesk.cli;

import io.lxdesk.Order;
import io.lxdesk.policy.internal.input.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads a CSV file of orders whole. Its first fault is an {@link IllegalArgumentException} naming the line. */
final class OrderFile {
    private static final int MAX_BYTES = 64 << 20;
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setIgnoreSurroundingSpaces(true).get();

    /** An order, and the line that it starts on. */
    record Row(long line, Order order) {}

    private final Path file;
    private final List<String> columns = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();
    private final Map<String, Long> lineOfId = new HashMap<>();

    private OrderFile(Path file) {
        this.file = file;
    }

    static List<Row> read(Path file) {
        return new OrderFile(file).parse(TextFile.read(file, MAX_BYTES));
    }

    private List<Row> parse(String text) {
        long line = 1;
        try (CSVParser parser = CSVParser.parse(text, FORMAT)) {
            for (CSVRecord record : parser) {
                add(line, record.stream().map(String::strip).toList());
                line = parser.getCurrentLineNumber() + 1;
            }
        } catch (IOException | UncheckedIOException e) {
            throw new IllegalArgumentException(place(line) + ": a quoted value does not end where its cell does", e);
        }
        if (rows.isEmpty()) {
            throw new IllegalArgumentException(file + ": no orders; expected the header "
                    + String.join(",", OrderText.REQUIRED) + " and a row for each");
        }
        return rows;
    }

    private void add(long line, List<String> cells) {
        if (cells.stream().allMatch(String::isEmpty)) {
            return;
        }
        if (columns.isEmpty()) {
            readHeader(line, cells);
            return;
        }
        // A thousands separator adds a cell, and would move the rest of the number into the next column.
        if (cells.size() != columns.size()) {
            throw new IllegalArgumentException(
                    place(line) + ": " + Words.count(cells.size(), "cell") + ", but the header has " + columns.size());
        }
        Order order = new OrderText(
                        column -> columns.contains(column) ? cells.get(columns.indexOf(column)) : "",
                        column -> place(line) + ", column " + column)
                .toOrder();
        Long earlier = order.clientOrderId() == null ? null : lineOfId.putIfAbsent(order.clientOrderId(), line);
        if (earlier != null) {
            throw new IllegalArgumentException(
                    place(line) + ", column client_order_id: the same id is on line " + earlier);
        }
        rows.add(new Row(line, order));
    }

    private void readHeader(long line, List<String> cells) {
        List<String> known = Stream.concat(OrderText.REQUIRED.stream(), OrderText.OPTIONAL.stream())
                .toList();
        for (String cell : cells) {
            String column = cell.toLowerCase(Locale.ROOT).replace(' ', '_');
            // An ignored column could be the one that was meant to limit the order.
            if (!known.contains(column)) {
                throw new IllegalArgumentException(place(line) + ": unknown column '" + shorten(cell)
                        + "'; the columns are " + String.join(",", known));
            }
            if (columns.contains(column)) {
                throw new IllegalArgumentException(place(line) + ": column '" + column + "' is given twice");
            }
            columns.add(column);
        }
        for (String column : OrderText.REQUIRED) {
            if (!columns.contains(column)) {
                throw new IllegalArgumentException(place(line) + ": column '" + column + "' is missing");
            }
        }
    }

    // The wrong file may have been given, and its first line may be a key.
    private static String shorten(String cell) {
        return cell.length() <= 16 ? cell : cell.substring(0, 12) + "...";
    }

    private String place(long line) {
        return file + " line " + line;
    }
}

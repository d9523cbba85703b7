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
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads a CSV file of orders whole. Its first fault is an {@link IllegalArgumentException} naming the line. */
final class OrderFile {
    private static final int MAX_BYTES = 64 << 20;
    private static final CSVFormat FORMAT =
            CSVFormat.RFC4180.builder().setIgnoreSurroundingSpaces(true).get();
    // The wrong file may have been given, and its first line may be a key, so only words are quoted back.
    private static final Pattern QUOTABLE = Pattern.compile("[\\p{L} _()/.#$-]{1,24}");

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
                add(line, record.stream().map(OrderFile::strip).toList());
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
        for (int i = 0; i < cells.size(); i++) {
            if (columns.get(i).isEmpty() && !cells.get(i).isEmpty()) {
                throw new IllegalArgumentException(place(line) + ": column " + (i + 1) + " has a value but no name");
            }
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
            // Spreadsheets save columns that were once used and are now empty.
            if (column.isEmpty()) {
                columns.add(column);
                continue;
            }
            if (column.contains(";") || column.contains("\t")) {
                throw new IllegalArgumentException(
                        place(line) + ": the cells are separated by " + (column.contains(";") ? "semicolons" : "tabs")
                                + "; save the file with commas, and decimal points");
            }
            // An ignored column could be the one that was meant to limit the order.
            if (!known.contains(column)) {
                String which = QUOTABLE.matcher(cell).matches() ? "'" + cell + "'" : "in cell " + (columns.size() + 1);
                throw new IllegalArgumentException(place(line) + ": unknown column " + which
                        + "; the header names the columns " + String.join(",", known));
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

    // Text pasted from a web page brings no-break spaces, which String.strip keeps.
    private static String strip(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isSpace(cell.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c);
    }

    private String place(long line) {
        return file + " line " + line;
    }
}

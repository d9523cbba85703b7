package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns of a list, from which both its aligned text and its JSON are made. A null cell has no value. */
final class Table<T> {
    private record Column<T>(String key, boolean isAmount, Function<T, @Nullable String> cell) {}

    private final List<Column<T>> columns = new ArrayList<>();

    Table<T> text(String key, Function<T, @Nullable String> cell) {
        columns.add(new Column<>(key, false, cell));
        return this;
    }

    Table<T> amount(String key, Function<T, BigDecimal> cell) {
        return optionalAmount(key, row -> Optional.of(cell.apply(row)));
    }

    Table<T> optionalAmount(String key, Function<T, Optional<BigDecimal>> cell) {
        columns.add(new Column<>(
                key,
                true,
                row -> cell.apply(row)
                        .map(amount -> amount.stripTrailingZeros().toPlainString())
                        .orElse(null)));
        return this;
    }

    ArrayNode toJson(List<T> rows) {
        ArrayNode all = JsonNodeFactory.instance.arrayNode();
        for (T row : rows) {
            ObjectNode object = all.addObject();
            columns.forEach(column -> object.put(column.key(), column.cell().apply(row)));
        }
        return all;
    }

    /** A header and a line for each row. A column that no row has a value for is left out. */
    List<String> toLines(List<T> rows) {
        List<List<String>> shown = columns.stream()
                .filter(column -> rows.stream().anyMatch(row -> column.cell().apply(row) != null))
                .map(column -> padded(column, rows))
                .toList();
        return IntStream.rangeClosed(0, rows.size())
                .mapToObj(line -> shown.stream()
                        .map(cells -> cells.get(line))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    private List<String> padded(Column<T> column, List<T> rows) {
        List<String> cells = new ArrayList<>();
        cells.add(column.key().replaceAll("([A-Z])", " $1").toUpperCase(Locale.ROOT));
        for (T row : rows) {
            String cell = column.cell().apply(row);
            cells.add(cell == null ? "-" : Console.printable(cell));
        }
        int width = cells.stream().mapToInt(String::length).max().orElseThrow();
        return cells.stream()
                .map(cell -> {
                    String gap = " ".repeat(width - cell.length());
                    return column.isAmount() ? gap + cell : cell + gap;
                })
                .toList();
    }
}

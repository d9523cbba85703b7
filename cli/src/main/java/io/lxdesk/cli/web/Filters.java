package io.lxdesk.cli.web;

import io.lxdesk.audit.JournalQuery;
import io.lxdesk.spi.AuditKind;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Reads a search's conditions from a query string. */
final class Filters {
    private static final Map<String, BiFunction<JournalQuery, String, JournalQuery>> ALL = Map.of(
            "from", (query, text) -> query.from(time("from", text)),
            "to", (query, text) -> query.to(time("to", text)),
            "order", JournalQuery::order,
            "symbol", JournalQuery::symbol,
            "actor", JournalQuery::actor,
            "operation", JournalQuery::operation,
            "status", JournalQuery::status,
            "kind", (query, text) -> query.kind(kind(text)));

    private Filters() {}

    static List<String> namesAnd(String... others) {
        return Stream.concat(ALL.keySet().stream(), Stream.of(others)).toList();
    }

    static boolean anyIn(Map<String, String> given) {
        return ALL.keySet().stream().anyMatch(given::containsKey);
    }

    static JournalQuery read(Map<String, String> given) {
        JournalQuery query = JournalQuery.all();
        for (Map.Entry<String, BiFunction<JournalQuery, String, JournalQuery>> filter : ALL.entrySet()) {
            String text = given.get(filter.getKey());
            query = text == null ? query : filter.getValue().apply(query, text);
        }
        return query;
    }

    static String word(AuditKind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    private static AuditKind kind(String text) {
        return Stream.of(AuditKind.values())
                .filter(kind -> word(kind).equals(text))
                .findFirst()
                .orElseThrow(() -> new Refusal(Refusal.BAD_INPUT, "'" + text + "' is not a kind of record"));
    }

    private static Instant time(String name, String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw new Refusal(Refusal.BAD_INPUT, "'" + name + "' must be a time such as 2030-01-31T17:00:00Z");
        }
    }
}

package io.lxdesk.audit.internal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.audit.ExportFormat;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.spi.AuditField;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes records as text. A failed write is an {@link UncheckedIOException}. */
public final class Exports {
    /** Where a formula could start: also after what a spreadsheet in another locale takes for the end of a cell. */
    private static final Pattern FORMULA = Pattern.compile(
            "(?<=^|[;\\t\\r\\n])(?=[\\s\\p{Z}\\p{Cf}\"]*+[=+\\-@\\uFF1D\\uFF0B\\uFF0D\\uFF20])|^(?=[\\t\\r])");

    private static final Pattern NEEDS_QUOTES = Pattern.compile("[\",;\\t\\r\\n]");

    private Exports() {}

    public static Consumer<JournalRecord> to(ExportFormat format, Writer out) {
        if (format == ExportFormat.JSONL) {
            return record -> line(record.toJson(), out);
        }
        line(
                Arrays.stream(AuditField.values())
                        .map(Exports::name)
                        .collect(Collectors.joining(",", "sequence,time,kind,", ",hash")),
                out);
        return record -> line(csv(record), out);
    }

    public static String json(JournalRecord record) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("sequence", record.sequence())
                .put("time", record.time().toString())
                .put("kind", name(record.kind()));
        record.fields().forEach((field, value) -> {
            if (field.type() == AuditField.Type.NUMBER) {
                json.put(name(field), Long.parseLong(value));
            } else {
                json.put(name(field), value);
            }
        });
        return json.put("hash", record.hash()).toString();
    }

    private static String csv(JournalRecord record) {
        StringJoiner row = new StringJoiner(",")
                .add(Long.toString(record.sequence()))
                .add(record.time().toString())
                .add(name(record.kind()));
        for (AuditField field : AuditField.values()) {
            row.add(field.type() == AuditField.Type.TEXT ? cell(record.get(field)) : record.get(field));
        }
        return row.add(record.hash()).toString();
    }

    private static String cell(String text) {
        String inert = FORMULA.matcher(text).replaceAll("'");
        return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static void line(String text, Writer out) {
        try {
            out.write(text);
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

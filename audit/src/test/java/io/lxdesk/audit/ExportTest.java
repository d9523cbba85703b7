package io.lxdesk.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
    private static final String AWKWARD = "a,\"b\";\r\nc é😀";

    @TempDir
    Path directory;

    @Test
    void jsonLinesHoldOneObjectForEachRecordWithAmountsAsText() throws IOException {
        write(
                Journals.event(7).set(AuditField.PRICE, 1),
                new AuditEvent().begin(AuditKind.NO_REPLY).set(AuditField.DETAIL, AWKWARD));
        List<String> lines = export(ExportFormat.JSONL).lines().toList();
        assertThat(lines).hasSize(2);
        assertThat(lines.get(0))
                .isEqualTo("{\"sequence\":1,\"time\":\"2026-01-02T12:00:00Z\",\"kind\":\"send\",\"symbol\":\"BTC-USD\","
                        + "\"price\":\"0.00000001\",\"request_id\":7,\"hash\":\""
                        + Journals.readIntact(directory).get(0).hash() + "\"}");
        assertThat(new ObjectMapper().readTree(lines.get(1)).get("detail").asText())
                .isEqualTo(AWKWARD);
    }

    @Test
    void csvIsReadBackByALibrary() throws IOException {
        write(Journals.event(7).set(AuditField.VENUE_CODE, -32000).set(AuditField.DETAIL, AWKWARD));
        List<CSVRecord> rows = csv();
        assertThat(rows).hasSize(1).allMatch(CSVRecord::isConsistent);
        assertThat(rows.get(0).toMap())
                .hasSize(AuditField.values().length + 4)
                .containsAllEntriesOf(Map.of(
                        "sequence", "1",
                        "time", "2026-01-02T12:00:00Z",
                        "kind", "send",
                        "price", "",
                        "venue_code", "-32000",
                        "detail", AWKWARD,
                        "hash", JournalReader.of(directory).verify().lastHash()));
    }

    @Test
    void csvTextThatASpreadsheetWouldRunGetsAnApostrophe() throws IOException {
        List<String> formulas = List.of(
                "=1+1",
                "+1",
                "-1",
                "@SUM(A1)",
                " =1",
                (char) 0xA0 + "=1",
                "\u3000\uFF1D1",
                "\tx",
                "\rx",
                "=A(\"x\",1)");
        write(formulas.stream()
                .map(text -> Journals.event(1).set(AuditField.DETAIL, text))
                .toArray(AuditEvent[]::new));
        assertThat(csv())
                .extracting(row -> row.get("detail"))
                .isEqualTo(formulas.stream().map(text -> "'" + text).toList());
    }

    @Test
    void soDoesTextThatALocaleWithAnotherSeparatorWouldSplitIntoAFormula() throws IOException {
        write(Stream.of("x;=1+1;y", "x\n=2", "\n=1", "x;\"@a", "a-b; c")
                .map(text -> Journals.event(1).set(AuditField.DETAIL, text))
                .toArray(AuditEvent[]::new));
        assertThat(csv())
                .extracting(row -> row.get("detail"))
                .containsExactly("x;'=1+1;y", "x\n'=2", "'\n'=1", "x;'\"@a", "a-b; c");
    }

    @Test
    void anExportStopsAtDamageAndSaysSo() throws IOException {
        Journals.write(directory, Journals.NOON_NS, 3);
        Journals.Stored second = Journals.stored(directory).get(1);
        Journals.flip(second.file(), second.offset() + 25, 1);
        StringWriter out = new StringWriter();
        Verification result =
                JournalReader.of(directory).export(JournalQuery.all(), ExportFormat.JSONL, new BufferedWriter(out));
        assertThat(result.problem().orElseThrow()).startsWith("record 2 is bad");
        assertThat(out.toString()).hasLineCount(1);
    }

    @Test
    void aFailedOutputIsAnIoExceptionAndNotDamage() throws IOException {
        write(Journals.event(1));
        Writer closed = Writer.nullWriter();
        closed.close();
        assertThatThrownBy(() -> JournalReader.of(directory).export(JournalQuery.all(), ExportFormat.JSONL, closed))
                .isInstanceOf(IOException.class);
    }

    private void write(AuditEvent... events) {
        try (Journal journal =
                Journal.builder(directory).clock(() -> Journals.NOON_NS).open()) {
            Stream.of(events).forEach(journal::append);
        }
    }

    private String export(ExportFormat format) throws IOException {
        StringWriter out = new StringWriter();
        assertThat(JournalReader.of(directory)
                        .export(JournalQuery.all(), format, out)
                        .problem())
                .isEmpty();
        return out.toString();
    }

    private List<CSVRecord> csv() throws IOException {
        return CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(export(ExportFormat.CSV)))
                .getRecords();
    }
}

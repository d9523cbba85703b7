package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.audit.ExportFormat;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Streams an export to the browser's own download, which can carry no token. So the page first gets a ticket that is
 * good once, for a few seconds.
 */
final class ExportRoutes {
    static final Duration TICKET_LIFE = Duration.ofSeconds(30);
    static final int MAX_TICKETS_PER_NAME = 16;
    static final int MAX_EXPORTS = 4;

    private final JournalReader reader;
    private final Verifications verifications;
    private final InstantSource clock;
    private final Consumer<String> log;
    private final Tokens<Ticket> tickets = new Tokens<>(MAX_TICKETS_PER_NAME, Ticket::user);
    private final Semaphore exports = new Semaphore(MAX_EXPORTS);

    private record Ticket(String user, JournalQuery query, String format, Instant expires) {}

    ExportRoutes(JournalReader reader, Verifications verifications, InstantSource clock, Consumer<String> log) {
        this.reader = reader;
        this.verifications = verifications;
        this.clock = clock;
        this.log = log;
    }

    List<Route> routes() {
        return List.of(
                Route.post("/api/export", Role.VIEWER, this::issue),
                new Route("GET", "/download", null, this::download));
    }

    private JsonNode issue(Call call) {
        Map<String, String> given = call.query(Filters.namesAnd("format"));
        String format = given.getOrDefault("format", "");
        if (!List.of("csv", "jsonl").contains(format)) {
            throw new Refusal(Refusal.BAD_INPUT, "'format' must be csv or jsonl");
        }
        // Told here, since the page cannot see why a download fails.
        if (!Files.exists(reader.directory())) {
            throw new Refusal(Refusal.NOT_FOUND, "there is no journal yet");
        }
        if (exports.availablePermits() == 0) {
            throw busy();
        }
        Ticket ticket = new Ticket(
                call.user().name(), Filters.read(given), format, clock.instant().plus(TICKET_LIFE));
        return Call.object().put("url", "/download?ticket=" + tickets.issue(ticket));
    }

    private static Refusal busy() {
        return new Refusal(Refusal.TOO_MANY, MAX_EXPORTS + " exports are running; try again when one has ended");
    }

    private @Nullable JsonNode download(Call call) throws IOException {
        Ticket ticket = tickets.take(call.parameter("ticket"))
                .filter(found -> clock.instant().isBefore(found.expires()))
                .orElseThrow(() -> new Refusal(Refusal.FORBIDDEN, "that download has been used, or has expired"));
        if (!exports.tryAcquire()) {
            throw busy();
        }
        try {
            stream(call, ticket);
            log.accept(ticket.user() + " exported records as " + ticket.format());
        } catch (IOException | RuntimeException e) {
            log.accept("warning: an export was broken off: " + e.getMessage());
            throw e;
        } finally {
            exports.release();
        }
        return null;
    }

    /** A part must not pass for the whole: known damage is in the file's name, and any other fails the download. */
    private void stream(Call call, Ticket ticket) throws IOException {
        Optional<Long> soundUpTo =
                verifications.latest().filter(found -> !found.isIntact()).map(Verification::records);
        String name = "journal-"
                + clock.instant().truncatedTo(ChronoUnit.SECONDS).toString().replaceAll("[-:]", "")
                + soundUpTo.map(last -> "-DAMAGED-after-record-" + last).orElse("") + "." + ticket.format();
        boolean isCsv = ticket.format().equals("csv");
        call.exchange.getResponseHeaders().set("Content-Type", isCsv ? "text/csv; charset=utf-8" : "application/jsonl");
        call.exchange.getResponseHeaders().set("Content-Disposition", "attachment; filename=\"" + name + "\"");
        Writer out = new BufferedWriter(new OutputStreamWriter(call.stream(), UTF_8));
        Verification read = reader.export(ticket.query(), isCsv ? ExportFormat.CSV : ExportFormat.JSONL, out);
        if (!read.isIntact() && read.records() < soundUpTo.orElse(Long.MAX_VALUE)) {
            verifications.doubt(read.problem().orElseThrow());
            // Also when other damage was known, since the next file's name must tell of this.
            verifications.start();
            throw new IllegalStateException(read.problem().orElseThrow());
        }
        out.close();
    }
}

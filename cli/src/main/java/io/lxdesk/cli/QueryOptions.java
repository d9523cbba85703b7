package io.lxdesk.cli;

import io.lxdesk.audit.JournalQuery;
import io.lxdesk.spi.AuditKind;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose records. */
final class QueryOptions {
    /** The statuses that plain words show under another name. */
    private static final Map<String, String> SHOWN_AS = Map.of("allowed", "allow", "denied", "deny");

    @Option(
            names = "--from",
            paramLabel = "TIME",
            description = "At or after 2026-12-24, 2026-12-24T09:30 (UTC unless it has an offset), or 15m ago.")
    @Nullable
    String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Before this time, or up to the end of this date.")
    @Nullable
    String to;

    @Option(names = "--order", paramLabel = "ID", description = "A client order id, an order id or a trace.")
    @Nullable
    String order;

    @Option(names = "--symbol", description = "Such as BTC-USD.")
    @Nullable
    String symbol;

    @Option(names = "--actor", paramLabel = "NAME", description = "A trader, a strategy, an approver or an operator.")
    @Nullable
    String actor;

    @Option(names = "--operation", description = "Such as place, fire, amend, cancel, withdraw or sign.")
    @Nullable
    String operation;

    @Option(names = "--status", description = "Such as deny, accepted, rejected, unknown or filled.")
    @Nullable
    String status;

    @Option(names = "--kind", description = "Such as decision, approval, send, reply, fill or halt.")
    @Nullable
    String kind;

    JournalQuery query() {
        Instant start = from == null ? Instant.MIN : time("--from", from, false);
        Instant end = to == null ? Instant.MAX : time("--to", to, true);
        if (!start.isBefore(end)) {
            throw new IllegalArgumentException("--from must be before --to");
        }
        JournalQuery query = JournalQuery.all().from(start).to(end);
        query = order == null ? query : query.order(order);
        query = symbol == null ? query : query.symbol(symbol);
        query = actor == null ? query : query.actor(actor);
        query = operation == null ? query : query.operation(operation);
        query = status == null
                ? query
                : query.status(SHOWN_AS.getOrDefault(status.toLowerCase(Locale.ROOT), status.replace(' ', '_')));
        String named = kind;
        return named == null ? query : query.kind(Words.at("--kind", () -> Words.parse(AuditKind.class, named)));
    }

    private static Instant time(String flag, String given, boolean isEnd) {
        String text = given.strip();
        try {
            if (text.matches("\\d{4}-\\d\\d-\\d\\d")) {
                return LocalDate.parse(text)
                        .plusDays(isEnd ? 1 : 0)
                        .atStartOfDay()
                        .toInstant(ZoneOffset.UTC);
            }
            if (!text.matches("\\d{4}-.*")) {
                return Instant.now().minus(Words.duration(text.replaceFirst(" ago$", "")));
            }
            TemporalAccessor parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                    text.replace(' ', 'T'), Instant::from, LocalDateTime::from);
            return parsed instanceof LocalDateTime local ? local.toInstant(ZoneOffset.UTC) : (Instant) parsed;
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    flag + ": '" + given + "' is not a time such as 2026-12-24, 2026-12-24T09:30 or 15m", e);
        }
    }
}

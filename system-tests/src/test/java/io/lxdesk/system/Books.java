package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.OrderState;
import io.lxdesk.OrderUpdate;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.sandbox.VenueOrder;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Each order of the simulation as the venue, the listener, the journal and the caller saw it. */
final class Books {
    private final Map<String, Row> rows = new HashMap<>();
    private final Map<Outcome, Integer> outcomes = new EnumMap<>(Outcome.class);
    private final Map<String, Integer> endings = new TreeMap<>();
    private BigDecimal traded = BigDecimal.ZERO;
    private long fills;

    /** One party's account. The digest covers each fill's id, price and quantity, in order. */
    private static final class View {
        String ending = "";
        int endings;
        long digest;

        void fill(String tradeId, String price, String quantity) {
            digest = digest * 1_000_003 + Objects.hash(tradeId, price, quantity);
        }

        void end(String how) {
            ending = how.intern();
            endings++;
        }

        @Override
        public String toString() {
            return ending + " " + endings + " times, fills " + digest;
        }
    }

    private static final class Row {
        final View venue = new View();
        final View listener = new View();
        final View journal = new View();
        Outcome outcome;
        String endingByOutcome;
        int sends;
    }

    private Row row(String id) {
        return rows.computeIfAbsent(id, unused -> new Row());
    }

    synchronized void atVenue(VenueOrder order) {
        View view = row(order.clientOrderId()).venue;
        order.fills()
                .forEach(fill -> view.fill(
                        fill.tradeId(),
                        fill.price().toPlainString(),
                        fill.quantity().toPlainString()));
        view.end(order.status());
        traded = traded.add(order.tradedValue());
    }

    synchronized void heard(OrderUpdate update) {
        View view = row(update.order().clientOrderId()).listener;
        update.fill().ifPresent(fill -> {
            view.fill(
                    fill.tradeId(),
                    fill.price().map(BigDecimal::toPlainString).orElse("?"),
                    fill.quantity().toPlainString());
            fills++;
        });
        if (update.order().state().isFinished()) {
            view.end(update.order().state().name().toLowerCase(Locale.ROOT));
            endings.merge(view.ending, 1, Integer::sum);
        }
    }

    synchronized void replied(Reply reply) {
        outcomes.merge(reply.outcome(), 1, Integer::sum);
        if (reply.outcome() != Outcome.REFUSED) {
            row(reply.clientOrderId().toString()).outcome = reply.outcome();
        }
    }

    /** What the venue's finished orders traded. */
    synchronized BigDecimal traded() {
        return traded;
    }

    synchronized int orders() {
        return rows.size();
    }

    /** How many orders whose outcome was unknown had, or had not, been executed. */
    synchronized long unknown(boolean executed) {
        return rows.values().stream()
                .filter(row -> row.outcome == Outcome.UNKNOWN && (row.venue.endings > 0) == executed)
                .count();
    }

    /** The reservations of the orders that the journal shows as unfinished. */
    static BigDecimal heldInJournal(Path directory) {
        Map<String, BigDecimal> held = new HashMap<>();
        read(directory, record -> {
            if (!ending(record).isEmpty()) {
                held.remove(record.get(AuditField.TRACE));
            } else if (!record.get(AuditField.RESERVATION).isEmpty()) {
                held.put(record.get(AuditField.TRACE), new BigDecimal(record.get(AuditField.VALUE)));
            }
        });
        return held.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    /** The first few disagreements. */
    synchronized List<String> check(Path directory) {
        Map<String, String> unfinished = new HashMap<>();
        read(directory, record -> {
            String trace = record.get(AuditField.TRACE);
            if (record.kind() == AuditKind.SEND
                    && record.get(AuditField.OPERATION).equals("place")) {
                unfinished.put(trace, record.get(AuditField.CLIENT_ORDER_ID));
                row(record.get(AuditField.CLIENT_ORDER_ID)).sends++;
            } else if (record.kind() == AuditKind.FILL) {
                row(record.get(AuditField.CLIENT_ORDER_ID))
                        .journal
                        .fill(
                                record.get(AuditField.TRADE_ID),
                                record.get(AuditField.PRICE),
                                record.get(AuditField.QUANTITY));
            } else if (!ending(record).isEmpty() && record.kind() == AuditKind.ORDER) {
                unfinished.remove(trace);
                row(record.get(AuditField.CLIENT_ORDER_ID)).journal.end(ending(record));
            } else if (!ending(record).isEmpty() && unfinished.containsKey(trace)) {
                row(unfinished.remove(trace)).endingByOutcome = ending(record).intern();
            }
        });
        // An outcome's record ends an order, and one record of the tracker's may say the same.
        rows.values().stream()
                .filter(row -> row.endingByOutcome != null && !row.endingByOutcome.equals(row.journal.ending))
                .forEach(row -> row.journal.end(row.endingByOutcome));
        return Stream.concat(
                        unfinished.values().stream().map(id -> id + " never ends in the journal"),
                        rows.entrySet().stream()
                                .filter(entry -> !agrees(entry.getValue()))
                                .map(entry -> describe(entry.getKey(), entry.getValue())))
                .limit(10)
                .toList();
    }

    private static boolean agrees(Row row) {
        String heard = row.listener.toString();
        if (row.venue.endings > 0) {
            return row.sends == 1
                    && row.venue.endings == 1
                    && heard.equals(row.venue.toString())
                    && heard.equals(row.journal.toString())
                    && (row.outcome == Outcome.ACCEPTED || row.outcome == Outcome.UNKNOWN);
        }
        Set<String> possible = row.outcome == null
                ? Set.of("refused")
                : switch (row.outcome) {
                    case UNKNOWN -> Set.of("not_placed", "rejected");
                    case REJECTED -> Set.of("rejected");
                    default -> Set.of();
                };
        boolean recorded =
                row.sends == 1 ? heard.equals(row.journal.toString()) : row.sends == 0 && row.outcome == null;
        return recorded
                && row.listener.endings == 1
                && row.listener.digest == 0
                && possible.contains(row.listener.ending);
    }

    private static String describe(String id, Row row) {
        return id + ": venue " + row.venue + "; listener " + row.listener + "; journal " + row.journal + "; sent "
                + row.sends + " times; caller told " + row.outcome;
    }

    private static String ending(JournalRecord record) {
        String status = record.get(AuditField.STATUS);
        if (record.kind() == AuditKind.REPLY
                && record.get(AuditField.OPERATION).equals("place")
                && record.get(AuditField.ORDER_STATUS).equals("cancelled")
                && record.get(AuditField.FILLED).equals("0")) {
            return "cancelled";
        }
        boolean ends = switch (record.kind()) {
            case ORDER -> OrderState.valueOf(status.toUpperCase(Locale.ROOT)).isFinished();
            case REPLY, NO_REPLY ->
                record.get(AuditField.OPERATION).equals("place")
                        && (status.equals("refused") || status.equals("rejected"));
            default -> false;
        };
        return ends ? status : "";
    }

    private static void read(Path directory, Consumer<JournalRecord> reader) {
        assertThat(JournalReader.of(directory).read(JournalQuery.all(), reader).problem())
                .isEmpty();
    }

    @Override
    public synchronized String toString() {
        return "callers were told " + outcomes + ", " + unknown(true)
                + " of the unknown had been executed, orders ended " + endings + ", with " + fills + " fills worth "
                + traded.toPlainString();
    }
}

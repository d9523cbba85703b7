package io.lxdesk.audit;

import io.lxdesk.audit.internal.Source;
import io.lxdesk.audit.internal.Stories;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/**
 * Which records to read: those that meet every condition given. Immutable: each method returns a new query. Any thread
 * may use one.
 */
public final class JournalQuery {
    private static final JournalQuery ALL = new JournalQuery(Long.MIN_VALUE, (event, time) -> true);
    private static final long NS_PER_SECOND = 1_000_000_000;

    /** No file of an earlier day has a record that matches. */
    final long fromDay;

    final Source.Filter filter;

    private JournalQuery(long fromDay, Source.Filter filter) {
        this.fromDay = fromDay;
        this.filter = filter;
    }

    public static JournalQuery all() {
        return ALL;
    }

    /** At or after this time. */
    public JournalQuery from(Instant start) {
        long nanos = nanosOf(start);
        return new JournalQuery(
                Math.max(fromDay, TimeUnit.NANOSECONDS.toDays(nanos)), and((event, time) -> time >= nanos).filter);
    }

    /** Before this time. */
    public JournalQuery to(Instant end) {
        long nanos = nanosOf(end);
        return and((event, time) -> time < nanos);
    }

    /** With this client order id, order id or trace. {@link JournalReader#trace} finds an order's other records too. */
    public JournalQuery order(String id) {
        long trace = Stories.traceOf(id);
        return and((event, time) -> Stories.names(event, id, trace));
    }

    /** In any letter case, as are the conditions below. */
    public JournalQuery symbol(String symbol) {
        return any(symbol, AuditField.SYMBOL);
    }

    /** The trader, the strategy, an approver, whoever made a change, or a signer node's caller. */
    public JournalQuery actor(String name) {
        Source.Filter named =
                ALL.any(name, AuditField.TRADER, AuditField.STRATEGY, AuditField.ACTOR, AuditField.CALLER).filter;
        return and((event, time) -> named.matches(event, time)
                || (event.has(AuditField.APPROVERS)
                        && Stream.of(event.text(AuditField.APPROVERS).toString().split(", ", -1))
                                .anyMatch(name::equalsIgnoreCase)));
    }

    public JournalQuery operation(String operation) {
        return any(operation, AuditField.OPERATION);
    }

    /** How the step ended, or the status that the venue gave the order. */
    public JournalQuery status(String status) {
        return any(status, AuditField.STATUS, AuditField.ORDER_STATUS);
    }

    public JournalQuery kind(AuditKind kind) {
        return and((event, time) -> event.kind() == kind);
    }

    private JournalQuery any(String value, AuditField... fields) {
        return and((event, time) -> {
            for (AuditField field : fields) {
                if (event.has(field) && equalIgnoringCase(event.text(field), value)) {
                    return true;
                }
            }
            return false;
        });
    }

    private static boolean equalIgnoringCase(CharSequence text, String value) {
        return text.length() == value.length() && value.equalsIgnoreCase(text.toString());
    }

    private JournalQuery and(Source.Filter more) {
        return new JournalQuery(fromDay, (event, time) -> filter.matches(event, time) && more.matches(event, time));
    }

    /** A time beyond the range of records becomes its end. */
    private static long nanosOf(Instant time) {
        try {
            return Math.addExact(Math.multiplyExact(time.getEpochSecond(), NS_PER_SECOND), time.getNano());
        } catch (ArithmeticException e) {
            return time.getEpochSecond() < 0 ? Long.MIN_VALUE : Long.MAX_VALUE;
        }
    }
}

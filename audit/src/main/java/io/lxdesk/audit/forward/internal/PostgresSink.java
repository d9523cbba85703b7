package io.lxdesk.audit.forward.internal;

import io.lxdesk.audit.internal.Head;
import java.io.IOException;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Inserts each batch in one transaction. A row that is there already is left alone, and must have the same hash. */
public final class PostgresSink implements Sink {
    // Every escape is matched, so that the second half of an escaped backslash does not start one.
    private static final Pattern ESCAPE = Pattern.compile("\\\\(u0000|.)");
    private static final String INSERT = """
            insert into lxdesk_audit.records (journal, sequence, time, kind, hash, record, original)
            select ?, s::bigint, t::timestamptz, k, h, r::jsonb, nullif(o, '')
            from unnest(?, ?, ?, ?, ?, ?) as batch (s, t, k, h, r, o)
            on conflict (journal, sequence) do nothing""";
    private static final String HASHES = """
            select sequence, hash from lxdesk_audit.records
            where journal = ? and sequence between ? and ? order by sequence""";

    private final PostgresLogin login;
    private final String journal;
    private final Duration timeout;
    private final Consumer<String> warn;
    private volatile @Nullable Connection connection;
    private long reportedMissing;

    public PostgresSink(PostgresLogin login, String journal, Duration timeout, Consumer<String> warn) {
        this.login = login;
        this.journal = journal;
        this.timeout = timeout;
        this.warn = warn;
    }

    @Override
    public void deliver(Head after, List<Line> lines) throws IOException {
        try {
            Connection open = connection;
            if (open == null || open.isClosed()) {
                open = connect();
            }
            begin(open);
            insert(open, lines);
            compare(open, after, lines);
            open.commit();
        } catch (SQLException e) {
            abort();
            // Later lines may quote a record.
            throw new IOException(
                    String.valueOf(e.getMessage()).strip().lines().findFirst().orElse(""), e);
        } catch (RuntimeException e) {
            abort();
            throw e;
        }
    }

    private Connection connect() throws SQLException {
        Connection open = login.connect(timeout);
        connection = open;
        open.setAutoCommit(false);
        open.setTransactionIsolation(Connection.TRANSACTION_READ_COMMITTED);
        begin(open);
        PostgresLayout.require(open);
        // Apart from any batch: a server that is cut off in the middle of one keeps its locks past every timeout.
        open.commit();
        return open;
    }

    /** The server must give up when we do, and the rows must be on its disk before the cursor moves. */
    private void begin(Connection open) throws SQLException {
        try (Statement sql = open.createStatement()) {
            sql.execute("set local statement_timeout = " + timeout.toMillis()
                    + "; set local idle_in_transaction_session_timeout = " + timeout.toMillis()
                    + "; select set_config('synchronous_commit', 'on', true)"
                    + " where current_setting('synchronous_commit') = 'off'");
        }
    }

    private void insert(Connection open, List<Line> lines) throws SQLException {
        try (PreparedStatement sql = open.prepareStatement(INSERT)) {
            sql.setString(1, journal);
            sql.setArray(
                    2, column(open, lines, line -> Long.toString(line.record().sequence())));
            sql.setArray(
                    3,
                    column(
                            open,
                            lines,
                            line -> line.record()
                                    .time()
                                    .truncatedTo(ChronoUnit.MICROS)
                                    .toString()));
            sql.setArray(
                    4, column(open, lines, line -> line.record().kind().name().toLowerCase(Locale.ROOT)));
            sql.setArray(5, column(open, lines, line -> line.record().hash()));
            sql.setArray(6, column(open, lines, line -> withoutNul(line.json())));
            sql.setArray(
                    7, column(open, lines, line -> withoutNul(line.json()).equals(line.json()) ? "" : line.json()));
            sql.executeUpdate();
        }
    }

    private static Array column(Connection open, List<Line> lines, Function<Line, String> value) throws SQLException {
        return open.createArrayOf("text", lines.stream().map(value).toArray(String[]::new));
    }

    /** PostgreSQL cannot hold NUL, even as an escape in JSON. */
    private static String withoutNul(String json) {
        return ESCAPE.matcher(json)
                .replaceAll(
                        escape -> Matcher.quoteReplacement(escape.group(1).length() == 1 ? escape.group() : "\\ufffd"));
    }

    /** It reads the row before the batch too, which shows a database that has been restored or replaced. */
    private void compare(Connection open, Head after, List<Line> lines) throws SQLException {
        long first =
                lines.isEmpty() ? after.records() + 1 : lines.get(0).record().sequence();
        boolean hasCursorRow = after.records() == 0;
        try (PreparedStatement sql = open.prepareStatement(HASHES)) {
            sql.setString(1, journal);
            sql.setLong(2, after.records() == 0 ? first : after.records());
            sql.setLong(3, first + lines.size() - 1);
            try (ResultSet rows = sql.executeQuery()) {
                while (rows.next()) {
                    long sequence = rows.getLong(1);
                    hasCursorRow |= sequence < first;
                    String ours = sequence < first
                            ? after.hash()
                            : lines.get((int) (sequence - first)).record().hash();
                    if (!ours.equals(rows.getString(2))) {
                        throw new IllegalStateException("conflict: the table has record " + sequence + " of " + journal
                                + " with hash " + rows.getString(2) + ", and the journal's is " + ours
                                + ". Two journals share the name, or one side was rewritten");
                    }
                }
            }
        }
        if (!hasCursorRow && reportedMissing != after.records()) {
            reportedMissing = after.records();
            warn.accept("the table no longer has record " + after.records() + " of " + journal
                    + ". Unless it was pruned, stop the forwarder and delete the cursor to send all again");
        }
    }

    @Override
    public void abort() {
        Connection open = connection;
        try {
            if (open != null) {
                open.abort(Runnable::run);
            }
        } catch (SQLException e) {
            // The server rolls back whatever a lost connection had begun.
        }
    }
}

package io.lxdesk.audit.forward;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.forward.Forwarder.State;
import io.lxdesk.testing.PostgresServer;
import io.lxdesk.testing.TestCertificate;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Against a real PostgreSQL, whose schema is dropped before each test. */
class PostgresTest extends Forwarding {
    private static PostgresServer server;

    @BeforeEach
    void startDatabase() throws Exception {
        server = server == null ? new PostgresServer() : server;
        server.start();
        server.run("drop schema if exists lxdesk_audit cascade");
    }

    @AfterAll
    static void stopDatabase() {
        if (server != null) {
            server.close();
        }
    }

    private static ForwardTarget database() {
        return ForwardTarget.postgres("db", server.url(), "postgres", "");
    }

    private static String select(String what) throws Exception {
        return server.run("select " + what + " from lxdesk_audit.records");
    }

    private void tableIsTheJournal() throws Exception {
        String rows = server.run("select string_agg(coalesce(original, record::text), E'\\n' order by sequence)"
                + " from lxdesk_audit.records where journal = 'ny-1'");
        assertThat(parsed(rows.lines().toList())).isEqualTo(parsed(exported()));
    }

    @Test
    void aRowHoldsItsRecordWhateverTheText() throws Exception {
        journal.append(event(AWKWARD));
        journal.append(event(AWKWARD.replace("\0", "")));

        drainsWhole(start(database()));

        tableIsTheJournal();
        assertThat(select("min(concat_ws(' ', journal, sequence, time at time zone 'UTC', kind, hash))"))
                .isEqualTo("ny-1 1 2026-01-02 12:00:00.123456 late_reply "
                        + parsed(exported()).get(0).get("hash").asText());
        assertThat(select("min(record->>'detail') filter (where sequence = 1)"))
                .isEqualTo(AWKWARD.replace('\0', '\uFFFD'));
        assertThat(select("string_agg(original, '')")).isEqualTo(exported().get(0));
    }

    @Test
    void journalsShareTheTableAndARepeatAddsNothing() throws Exception {
        append(2100);
        Forwarder.Builder other = builder(otherJournal(3), "ldn-1").target(database());

        // Both meet the empty database at once.
        try (Forwarder first = builder().target(database()).start();
                Forwarder second = other.start()) {
            drainsWhole(first);
            assertThat(drain(second).delivered()).isEqualTo(3);
        }
        Files.delete(directory.resolve("db.cursor"));
        append(1);
        drainsWhole(start(database()));

        assertThat(select("count(*)")).isEqualTo("2104");
        tableIsTheJournal();
        assertThat(problems).isEmpty();
    }

    @Test
    void anotherHashUnderTheSameNumberStopsItAndChangesNothing() throws Exception {
        append(2);
        drainsWhole(start(database()));

        Forwarder.Status status =
                drain(own(builder(otherJournal(3), "ny-1").target(database()).start()));

        assertThat(status.state()).isEqualTo(State.BLOCKED);
        assertThat(status.delivered()).isZero();
        assertThat(status.problem())
                .contains("conflict: the table has record 1 of ny-1 with hash "
                        + parsed(exported()).get(0).get("hash").asText());
        assertThat(problems).containsExactly(status.problem());
        tableIsTheJournal();
    }

    @Test
    void aChangeToTheLastDeliveredRowIsNoticed() throws Exception {
        append(2);
        Forwarder forwarder = start(database());
        drainsWhole(forwarder);

        server.run("update lxdesk_audit.records set hash = 'forged' where sequence = 2");
        append(1);
        assertThat(drain(forwarder).problem()).contains("record 2 of ny-1 with hash forged");

        server.run("delete from lxdesk_audit.records where sequence = 2");
        drainsWhole(forwarder);
        assertThat(problems).anyMatch(problem -> problem.contains("the table no longer has record 2 of ny-1"));
    }

    @Test
    void nothingIsLostWhileItIsDown() throws Exception {
        append(3);
        Forwarder forwarder = start(database());
        drainsWhole(forwarder);

        server.stop();
        append(3);
        assertThat(drain(forwarder).state()).isEqualTo(State.DOWN);
        assertThat(cursor("db")).isEqualTo(3);

        server.start();
        eventually(() -> assertThat(cursor("db")).isEqualTo(6));
        tableIsTheJournal();
    }

    @Test
    void aLockedTableTimesOutOnBothSides() throws Exception {
        Forwarder forwarder =
                own(builder().target(database()).timeout(Duration.ofSeconds(1)).start());
        eventually(() -> drainsWhole(forwarder));

        try (Connection holder = DriverManager.getConnection(server.url(), "postgres", "");
                Statement sql = holder.createStatement()) {
            holder.setAutoCommit(false);
            sql.execute("lock table lxdesk_audit.records");
            problems.clear();
            append(1);
            eventually(() -> assertThat(problems).anyMatch(problem -> problem.matches(".*(timeout|no answer).*")));
            forwarder.close();
            eventually(() -> assertThat(server.run("select count(*) from pg_locks where not granted"))
                    .isEqualTo("0"));
        }
        assertThat(cursor("db")).isZero();
    }

    @Test
    void aWriteThatIsStuckUnderTlsTimesOut() throws Exception {
        TestCertificate certificate = TestCertificate.make(dir, "IP:127.0.0.1");
        server.useTls(certificate);
        for (int i = 0; i < 120; i++) {
            journal.append(event("x".repeat(4000)));
        }
        Choke choke = own(new Choke(server.port(), 20_000));
        String url = "jdbc:postgresql://127.0.0.1:" + choke.port() + "/postgres?sendBufferSize=8192"
                + "&sslmode=verify-full&sslrootcert=" + certificate.pem();

        own(builder()
                .target(ForwardTarget.postgres("db", url, "postgres", ""))
                .timeout(Duration.ofSeconds(1))
                .start());

        // A second connection gets that far only if the first was given up.
        eventually(() -> assertThat(choke.choked).hasValueGreaterThan(1));
        assertThat(problems).anyMatch(problem -> problem.endsWith("no answer within 1000 ms"));
        assertThat(cursor("db")).isZero();
    }

    @Test
    void itNeedsOnlyToInsertAndReadAndKeepsItsPasswordToItself() throws Exception {
        try (Forwarder owner = start(database())) {
            drainsWhole(owner);
        }
        server.run("create role clerk login password 'canary-right'; grant usage on schema lxdesk_audit to clerk;"
                + " grant select on lxdesk_audit.layout to clerk;"
                + " grant select, insert on lxdesk_audit.records to clerk");
        append(2);

        try (Forwarder wrong = start(ForwardTarget.postgres("db", server.url(), "clerk", "canary-wrong"))) {
            assertThat(drain(wrong).problem())
                    .contains("password authentication failed")
                    .doesNotContain("canary");
        }
        drainsWhole(start(ForwardTarget.postgres("db", server.url(), "clerk", "canary-right")));
        tableIsTheJournal();
    }

    @Test
    void aLaterLayoutOrAnotherEncodingIsRefused() throws Exception {
        try (Forwarder first = start(database())) {
            drainsWhole(first);
        }
        server.run("update lxdesk_audit.layout set version = 2");
        server.run("create database latin encoding 'LATIN1' template template0");
        append(1);

        List<Forwarder.Status> all = own(builder()
                        .target(database())
                        .target(ForwardTarget.postgres(
                                "latin", server.url().replaceFirst("postgres$", "latin"), "postgres", ""))
                        .start())
                .drain();

        assertThat(all).allMatch(status -> status.state() == State.BLOCKED);
        assertThat(all.get(0).problem()).contains("is at version 2, and this release writes 1");
        assertThat(all.get(1).problem()).contains("encoding is LATIN1");
        assertThat(select("count(*)")).isEqualTo("0");
    }
}

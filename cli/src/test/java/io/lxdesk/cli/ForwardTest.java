package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.audit.Journal;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.testing.PostgresServer;
import io.lxdesk.testing.Rsyslog;
import io.lxdesk.testing.TestCertificate;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code audit forward}, to a real rsyslog and a real PostgreSQL. */
class ForwardTest extends Terminal {
    private static final String FORWARD = "audit forward --config @/desk.yaml";
    private static final String ONCE = FORWARD + " --once";

    private void forward(String settings) throws IOException {
        edit("desk.yaml", "audit: audit", "audit: {directory: audit, forward: {" + settings + "}}");
    }

    private long append() {
        try (Journal journal = Journal.open(dir.resolve("audit"))) {
            journal.append(new AuditEvent().begin(AuditKind.HALT).set(AuditField.STATUS, "halted"));
            return journal.size();
        }
    }

    @Test
    void aDesksRecordsReachBothTargetsThroughAnOutage() throws Exception {
        TestCertificate siem = TestCertificate.make(dir, "IP:127.0.0.1");
        TestCertificate desk = TestCertificate.make(dir, "DNS:desk.invalid");
        try (Rsyslog rsyslog = new Rsyslog(dir, siem, desk);
                PostgresServer database = new PostgresServer()) {
            database.run("create role clerk login superuser password 'canary-db'");
            write("db.secret", "canary-db\n");
            forward("journal: ny-1, timeout: 1m, targets: {siem: {syslog: '127.0.0.1:" + rsyslog.port() + "', ca: "
                    + siem.pem() + ", pkcs12: " + desk.pkcs12() + ", passwordEnv: P12_PASSWORD}, db: {postgres: '"
                    + database.url() + "', user: clerk, passwordFile: db.secret}}");
            // Trading needs none of the forwarder's secrets, nor forwarding any of the desk's.
            run("order submit @/orders.csv --config @/desk.yaml").exits(0);
            environment = Map.of("P12_PASSWORD", TestCertificate.PASSWORD);
            long records = append();

            rsyslog.kill();
            Run outage = run(ONCE).exits(3);
            assertThat(outage.out().lines())
                    .containsExactly("siem: down, nothing delivered", "db: up, delivered up to record " + records);
            assertThat(outage.err())
                    .contains("siem (syslog at 127.0.0.1:", "cannot connect")
                    .doesNotContain("canary");

            try (Background running = new Background(this, Output.FILE, FORWARD + " --metrics 127.0.0.1:0")) {
                running.shows("\n");
                URL page = URI.create(
                                "http://127.0.0.1:" + running.out.toString().replaceAll("\\D", "") + "/metrics")
                        .toURL();
                awaitSeries(page, "lxdesk_journal_forward_lag_records{target=\"siem\"} " + records + ".0");
                run(ONCE).isOneLineSaying(2, "another forwarder is using");
                append();
                rsyslog.start();
                awaitSeries(page, "lxdesk_journal_forwarded_records_total{target=\"siem\"} " + (records + 1) + ".0");
            }

            run(ONCE).exits(0);
            assertThat(rsyslog.received().stream().map(line -> line.substring(line.indexOf('{'))))
                    .containsExactlyElementsOf(
                            run("audit export @/audit").out().lines().toList());
            assertThat(database.run("select count(*) from lxdesk_audit.records"))
                    .isEqualTo("" + (records + 1));

            database.run("update lxdesk_audit.records set hash = 'forged'");
            assertThat(run(ONCE).exits(1).err()).contains("conflict");
        }
    }

    private static void awaitSeries(URL page, String line) {
        await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> {
            try (InputStream in = page.openStream()) {
                assertThat(new String(in.readAllBytes(), UTF_8).lines()).contains(line);
            }
        });
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "|give at least one target",
                "a: {user: u}|give exactly one of syslog, postgres",
                "a: {syslog: localhost}|not a host and port",
                "A/b: {syslog: '127.0.0.1:1'}|a target's name",
                "a: {syslog: '127.0.0.1:1', maxMessageBytes: 100}|at least 480",
                "a: {syslog: '127.0.0.1:1', ca: orders.csv}|does not hold PEM certificates",
                "a: {syslog: '127.0.0.1:1', pkcs12: orders.csv}|not PKCS#12",
                "a: {syslog: '127.0.0.1:1', pkcs12: canary}|cannot be read",
                "a: {postgres: 'jdbc:postgresql://127.0.0.1:1/a?password=canary', user: u}|no password in it",
                "a: {postgres: 'jdbc:postgresql://127.0.0.1:1/a', user: u, passwordEnv: canary}|and not its value"
            })
    void aMistakeIsNamedWithItsPlace(String targets, String complaint) throws IOException {
        append();
        forward("journal: ny-1, targets: {" + (targets == null ? "" : targets) + "}");

        Run refused = run(ONCE);

        refused.isOneLineSaying(2, complaint);
        assertThat(refused.err()).contains("desk.yaml", "audit.forward.targets");
    }

    @Test
    void itNeedsItsSettingsAndAJournal() throws IOException {
        run(ONCE).isOneLineSaying(2, "forward: {journal: NAME");
        forward("journal: ny-1, targets: {a: {syslog: '127.0.0.1:1'}}");
        run(ONCE).isOneLineSaying(2, dir.resolve("audit").toString());
    }
}

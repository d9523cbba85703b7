package io.lxdesk.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.spi.AuditField;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A console with every part, on a clock that the test moves, and a login for each role. */
abstract class Served {
    static final String PASSWORD = "canary-password";
    static final PasswordHash HASH = PasswordHash.of(PASSWORD);

    @TempDir
    Path dir;

    final List<String> log = new CopyOnWriteArrayList<>();
    volatile Instant now = Instant.parse("2030-01-31T12:00:00Z");
    volatile Runnable cancelAll = () -> {};
    UserFile users;
    PolicyGate gate;
    FakeMetrics metrics;
    WebConsole console;
    Caller anonymous;

    @BeforeEach
    void serve() throws IOException {
        users = new UserFile(dir.resolve("users.yaml"));
        users.change(none -> Stream.of(Role.values())
                .map(role -> new User(role.word(), Set.of(role), HASH))
                .toList());
        gate = PolicyGate.builder(Policy.parse("{maxOpenOrders: 8, symbols: {BTC-USD: {maxPosition: 90000000000}}}"))
                .build();
        metrics = new FakeMetrics();
        prepare();
        console = new WebConsole(
                new WebConsole.Subject(
                        "test",
                        true,
                        new Controls(gate, false, key -> Optional.empty(), () -> cancelAll.run()),
                        new JournalSource(
                                JournalReader.of(dir.resolve("audit")), false, record -> record.get(AuditField.DETAIL)),
                        metrics.url()),
                users,
                0,
                () -> now,
                log::add);
        anonymous = new Caller(console.url());
    }

    /** Runs before the console starts. */
    void prepare() throws IOException {}

    @AfterEach
    void stop() {
        console.close();
        metrics.close();
        gate.close();
        assertThat(log).noneMatch(line -> line.contains("canary"));
    }

    Caller as(Role role) {
        return anonymous.logIn(role.word(), PASSWORD);
    }

    void pass(Duration time) {
        now = now.plus(time);
    }
}

package io.lxdesk.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.spi.Verdict;
import io.lxdesk.testing.PostgresServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gates that share a desk of their own in one database. */
abstract class Hosts {
    static final Instant NOON = Instant.parse("2026-01-02T12:00:00Z");

    static PostgresServer server;

    @TempDir
    Path dir;

    final String desk = UUID.randomUUID().toString();
    final List<String> problems = new CopyOnWriteArrayList<>();
    volatile Instant now = NOON;
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    /** Before each, so that without PostgreSQL every test is reported as skipped. */
    @BeforeEach
    void startDatabase() throws IOException {
        Awaitility.setDefaultPollInterval(Duration.ofMillis(10));
        Awaitility.setDefaultTimeout(Duration.ofSeconds(60));
        server = server == null ? new PostgresServer() : server;
    }

    @AfterAll
    static void stopDatabase() {
        if (server != null) {
            server.close();
            server = null;
        }
    }

    @AfterEach
    void closeAll() throws Exception {
        if (server != null) {
            server.start();
        }
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
    }

    <T extends AutoCloseable> T own(T resource) {
        opened.push(resource);
        return resource;
    }

    PostgresState.Builder database() {
        return PostgresState.builder(server.url(), "postgres", "").desk(desk);
    }

    PolicyGate.Builder builder(String directory, String yaml, PostgresState database) {
        return PolicyGate.builder(Policy.parse(yaml))
                .clock(() -> now)
                .state(dir.resolve(directory))
                .shared(database)
                .onProblem(problems::add);
    }

    /** As a client would leave it, once it has connected. */
    PolicyGate host(String name, String yaml, PostgresState database) {
        PolicyGate gate = own(builder(name, yaml, database).build());
        gate.restored();
        return gate;
    }

    PolicyGate host(String name, String yaml) {
        return host(name, yaml, own(database().host(name).build()));
    }

    static Order worth(long dollars) {
        return Order.limit("BTC-USD", Side.BUY, Long.toString(dollars), "1");
    }

    static Verdict admit(PolicyGate gate, Order order) {
        Verdict verdict = new Verdict();
        verdict.setQuantityUnits(order.quantityUnits());
        gate.judge(order, null, verdict);
        gate.reserve(order, verdict);
        return verdict;
    }

    /** Tries for as long as the refusal says that it may pass. */
    static Verdict outcome(PolicyGate gate, Order order) {
        return await().until(() -> admit(gate, order), verdict -> verdict.isAllowed() || verdict.retryAfter() == null);
    }

    static void trade(PolicyGate gate, Order order) {
        Verdict held = await().until(() -> admit(gate, order), Verdict::isAllowed);
        gate.filled(order, held, order.quantityUnits());
        gate.settle(order, held, order.quantityUnits(), held.valueUnits());
    }

    /** Waits until the gate is refused for good, which is when it has heard of the others' use. */
    static void assertDenied(PolicyGate gate, Order order, String rule) {
        Verdict verdict = outcome(gate, order);
        assertThat(verdict.rule()).as(verdict.reason()).isEqualTo(rule);
    }
}

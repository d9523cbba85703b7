package io.lxdesk.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signable;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.Metered;
import java.io.IOException;
import java.security.SignatureException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;
import org.web3j.crypto.StructuredDataEncoder;

/** Nodes in this process over real TLS, each with its own gate and journal. Every test must leave no thread behind. */
abstract class Rig {
    static final OrderScheme SCHEME = Eip712OrderScheme.of(Eip712Domain.lx(96369, "0x" + "11".repeat(20)));
    static final Consumer<String> QUIET = step -> {};

    /** Worth 4,900. */
    static final Order ORDER = Order.limit("BTC-USD", Side.BUY, "49000", "0.1");

    static {
        Awaitility.setDefaultPollDelay(Duration.ZERO);
        Awaitility.setDefaultPollInterval(Duration.ofMillis(5));
        Awaitility.setDefaultTimeout(Duration.ofSeconds(60));
    }

    final Instant now = Instant.parse("2026-03-02T10:00:00Z");
    final Map<Integer, PolicyGate> gates = new ConcurrentHashMap<>();
    final Map<Integer, List<Map<AuditField, String>>> journals = new ConcurrentHashMap<>();
    final List<LxException> faults = new CopyOnWriteArrayList<>();

    /** Runs on a node's thread before each record is kept, and may throw or wait. */
    volatile BiConsumer<Integer, AuditEvent> beforeRecord = (node, event) -> {};

    EmbeddedCluster cluster;
    Signers admin;
    Signers trader;
    private final AtomicLong nonces = new AtomicLong();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    void start(int size) {
        start(size, UnaryOperator.identity());
    }

    void start(int size, UnaryOperator<SignerNode.Builder> extras) {
        cluster = own(EmbeddedCluster.start(size, (id, nodes, store) -> extras.apply(node(id, nodes, store))));
        admin = open(cluster.admin());
        trader = open(cluster.trader());
    }

    SignerNode.Builder node(int id, Cluster nodes, ShareStore store) {
        gates.computeIfAbsent(
                id,
                absent -> own(PolicyGate.builder(Policy.parse("maxOrderValue: 100000"))
                        .clock(() -> now)
                        .build()));
        journals.putIfAbsent(id, new CopyOnWriteArrayList<>());
        return SignerNode.builder(nodes, store, gates.get(id), event -> {
                    beforeRecord.accept(id, event);
                    journals.get(id).add(copy(event));
                })
                .scheme(SCHEME)
                .clocks(() -> now, () -> 0);
    }

    private static Map<AuditField, String> copy(AuditEvent event) {
        Map<AuditField, String> fields = new EnumMap<>(AuditField.class);
        for (AuditField field = event.next(null); field != null; field = event.next(field)) {
            fields.put(
                    field,
                    switch (field.type()) {
                        case TEXT -> event.text(field).toString();
                        case BYTES -> HexFormat.of().formatHex(event.bytes(field));
                        default -> Long.toString(event.number(field));
                    });
        }
        return fields;
    }

    Signers open(Signers.Builder builder) {
        return own(builder.clock(() -> now)
                .timeout(Duration.ofMinutes(1))
                .listener(faults::add)
                .build());
    }

    <T extends AutoCloseable> T own(T resource) {
        opened.push(resource);
        return resource;
    }

    @AfterEach
    void leavesNoThread() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        await().untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("lxdesk-")));
    }

    KeyInfo generate(int threshold, Integer... parties) {
        return admin.generate(KeyScheme.ECDSA, threshold, List.of(parties), QUIET);
    }

    void setPolicy(String yaml) {
        gates.values().forEach(gate -> gate.update(Policy.parse(yaml)));
    }

    SignRequest request(Order order) {
        return request(new OrderMessage(
                SCHEME, order, nonces.incrementAndGet(), now.plusSeconds(300).toEpochMilli()));
    }

    SignRequest request(Signable message) {
        return new SignRequest("request-" + nonces.get(), message, now.plusSeconds(120));
    }

    /** Each record of a node as its operation and status, such as {@code sign signed}. */
    List<String> story(int node) {
        return journals.get(node).stream()
                .map(record -> record.get(AuditField.OPERATION) + " " + record.get(AuditField.STATUS))
                .toList();
    }

    void assertSigns(WalletAdapter wallet) {
        SignRequest request = request(ORDER);
        assertThat(recover(request, wallet.sign(request).join()))
                .isEqualTo(wallet.address().toString());
    }

    /** Hashes and recovers with web3j alone. */
    static String recover(SignRequest request, Signature signature) {
        try {
            byte[] digest = new StructuredDataEncoder(
                            request.message().typedData().orElseThrow().toJson())
                    .hashStructuredData();
            byte[] rsv = signature.toBytes();
            return Keys.toChecksumAddress(Keys.getAddress(Sign.signedMessageHashToKey(
                    digest, new Sign.SignatureData(rsv[64], Arrays.copyOf(rsv, 32), Arrays.copyOfRange(rsv, 32, 64)))));
        } catch (IOException | SignatureException e) {
            throw new AssertionError(e);
        }
    }

    static LxException assertFails(ErrorCode code, Runnable action) {
        Throwable thrown = org.assertj.core.api.Assertions.catchThrowable(action::run);
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
        assertThat(cause)
                .isInstanceOfSatisfying(
                        LxException.class,
                        e -> assertThat(e.code()).as(e.getMessage()).isEqualTo(code));
        return (LxException) cause;
    }

    /** A scrape, with whole numbers written as such. */
    static String scrape(Metered part) {
        return new LxCollector().add(part).text().replace(".0\n", "\n");
    }
}

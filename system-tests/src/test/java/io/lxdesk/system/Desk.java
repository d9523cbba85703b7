package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.ClientBuilder;
import io.lxdesk.ConnectionInfo;
import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Outcome;
import io.lxdesk.ReplyHandler;
import io.lxdesk.Side;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.Metered;
import io.lxdesk.ws.JsonRpcDialect;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A sandbox, a clock and the parts of a desk. Every test must leave no thread behind. */
abstract class Desk {
    static final String PLACE = "lx_placeOrder";
    static final Eip712Domain DOMAIN = Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT);
    static final LocalKeyWallet WALLET = LocalKeyWallet.fromHex("11".repeat(32));
    static final ObjectMapper JSON = new ObjectMapper();
    static final ReplyHandler IGNORE = reply -> {};

    /** Worth 4,900, and far enough from the market to rest. */
    static final Order RESTING = Order.limit("BTC-USD", Side.BUY, "49000", "0.1");

    static {
        Awaitility.setDefaultPollDelay(Duration.ZERO);
        Awaitility.setDefaultPollInterval(Duration.ofMillis(2));
        Awaitility.setDefaultTimeout(Duration.ofSeconds(60));
    }

    @TempDir
    Path dir;

    final TestClock clock = new TestClock();
    final Heard heard = new Heard();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    @AfterEach
    void leavesNoThread() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        await().untilAsserted(() -> assertThat(threads("lxdesk-")).isEmpty());
    }

    static List<String> threads(String prefix) {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith(prefix))
                .toList();
    }

    <T extends AutoCloseable> T own(T resource) {
        opened.push(resource);
        return resource;
    }

    Sandbox venue() {
        return own(Sandbox.builder().clock(clock).start());
    }

    Sandbox signedVenue() {
        return own(Sandbox.builder()
                .clock(clock)
                .signer(WALLET.address().toString())
                .start());
    }

    ClientBuilder to(Sandbox venue) {
        return to(venue.url());
    }

    ClientBuilder to(URI url) {
        return LxClient.builder()
                .endpoint(url)
                .credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                .clocks(clock, clock::nanos)
                .listener(heard)
                .poolSize(1);
    }

    ClientBuilder signingTo(Sandbox venue, WalletAdapter wallet) {
        return to(venue).dialect(JsonRpcDialect.signing(DOMAIN)).wallet(wallet, dir.resolve("nonces"));
    }

    LxClient connect(ClientBuilder builder) {
        return own(builder.connect());
    }

    PolicyGate.Builder policy(String yaml) {
        return PolicyGate.builder(Policy.parse(yaml)).clock(clock);
    }

    Journal journal() {
        return own(Journal.open(dir.resolve("audit")));
    }

    List<JournalRecord> records() {
        List<JournalRecord> records = new ArrayList<>();
        assertThat(JournalReader.of(dir.resolve("audit"))
                        .read(JournalQuery.all(), records::add)
                        .problem())
                .isEmpty();
        return records;
    }

    /** Each record as its kind and status, such as {@code DECISION allow}. */
    List<String> story() {
        return records().stream()
                .map(r -> (r.kind() + " " + r.get(AuditField.STATUS)).strip())
                .toList();
    }

    /** Lets time pass while every connection that is down is only waiting for its next attempt. */
    void passBackoffsUntil(LxClient client, BooleanSupplier done) {
        await().until(() -> {
            if (done.getAsBoolean()) {
                return true;
            }
            List<ConnectionInfo.State> states = states(client);
            if (states.contains(ConnectionInfo.State.BACKING_OFF)
                    && !states.contains(ConnectionInfo.State.CONNECTING)) {
                clock.advance(Duration.ofMillis(100));
            }
            return false;
        });
    }

    /** For a spinning wait, which would otherwise outlive the test's timeout. */
    static int poll(LxClient client) {
        failIfInterrupted();
        return client.poll();
    }

    static void failIfInterrupted() {
        if (Thread.interrupted()) {
            throw new AssertionError("interrupted while waiting");
        }
    }

    static List<ConnectionInfo.State> states(LxClient client) {
        return client.poolStatus().connections().stream()
                .map(ConnectionInfo::state)
                .toList();
    }

    static List<JsonNode> received(Sandbox venue, String method) {
        return venue.received().stream()
                .map(Desk::json)
                .filter(request -> request.path("method").asText().equals(method))
                .toList();
    }

    /** A scrape, with whole numbers written as such. */
    static String scrape(Metered part) {
        return new LxCollector().add(part).text().replace(".0\n", "\n");
    }

    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static LxException failure(CompletableFuture<?> future) {
        Throwable thrown = future.handle((value, failure) -> failure)
                .orTimeout(60, TimeUnit.SECONDS)
                .join();
        Throwable cause = thrown instanceof CompletionException ? thrown.getCause() : thrown;
        assertThat(cause).isInstanceOf(LxException.class);
        return (LxException) cause;
    }

    static LxException assertFails(CompletableFuture<?> future, Outcome outcome, ErrorCode code) {
        LxException failure = failure(future);
        assertThat(List.of(failure.outcome(), failure.code()))
                .as(failure.getMessage())
                .containsExactly(outcome, code);
        return failure;
    }

    /** Runs the task on that many threads at once, and rethrows the first failure. */
    static void race(int threads, IntConsumer task) {
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        Phaser start = new Phaser(threads);
        try {
            CompletableFuture.allOf(IntStream.range(0, threads)
                            .mapToObj(i -> CompletableFuture.runAsync(
                                    () -> {
                                        start.arriveAndAwaitAdvance();
                                        task.accept(i);
                                    },
                                    pool))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        } finally {
            pool.shutdown();
        }
    }
}

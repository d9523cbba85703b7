package io.lxdesk.custody;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.custody.CustodyRequest.State;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.sandbox.FakeCustodian;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signable;
import io.lxdesk.signing.Signature;
import io.lxdesk.signing.TypedData;
import io.lxdesk.signing.WalletAdapter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** A custodian in front of its fake. Time stands still, so nothing is polled unless a test lets it. */
abstract class Rig {
    static final Instant START = Instant.parse("2026-03-02T10:00:00Z");
    static final Duration FAR = Duration.ofDays(100);
    static final ObjectMapper JSON = new ObjectMapper();
    static final Eip712OrderScheme SCHEME = Eip712OrderScheme.of(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT));

    static {
        Awaitility.setDefaultPollDelay(Duration.ZERO);
        Awaitility.setDefaultPollInterval(Duration.ofMillis(2));
        Awaitility.setDefaultTimeout(Duration.ofSeconds(40));
    }

    final AtomicLong nanos = new AtomicLong(-5_000_000_000L);
    final AtomicReference<Instant> now = new AtomicReference<>(START);
    final InstantSource wallClock = now::get;
    final Clock clock = wallClock.withZone(ZoneOffset.UTC);
    final MemorySink audit = new MemorySink();
    final List<CustodyRequest> heard = new CopyOnWriteArrayList<>();
    private final Deque<AutoCloseable> opened = new ArrayDeque<>();

    FakeCustodian fake;
    Custodian custodian;
    WalletAdapter wallet;

    /** A message of another scheme than EIP-712. */
    record Bare(long number) implements Signable {
        @Override
        public byte[] digest() {
            return order(number).digest();
        }

        @Override
        public Optional<TypedData> typedData() {
            return Optional.empty();
        }
    }

    @AfterEach
    void leavesNoThread() throws Exception {
        while (!opened.isEmpty()) {
            opened.pop().close();
        }
        await().untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                .extracting(Thread::getName)
                .noneMatch(name -> name.startsWith("lxdesk-")));
    }

    <T extends AutoCloseable> T own(T resource) {
        opened.push(resource);
        return resource;
    }

    <F extends FakeCustodian> F use(F started) {
        fake = own(started);
        return started;
    }

    void start(Kind kind) {
        use(kind.start(clock));
        logIn(kind);
    }

    /** Again, it stands for another run of the program. */
    void logIn(Kind kind) {
        custodian = own(onFake(kind.login(fake)).build());
        wallet = kind.wallet(custodian);
    }

    <B extends Custodian.Builder<B>> B onFake(Custodian.Builder<B> builder) {
        return builder.url(fake.url())
                .clocks(wallClock, nanos::get)
                .retry(3, Duration.ofMillis(1))
                .rateLimit(100_000, Duration.ofSeconds(1))
                .audit(audit)
                .listener(heard::add);
    }

    static OrderMessage order(long nonce) {
        return new OrderMessage(
                SCHEME,
                Order.limit("BTC-USD", Side.BUY, "49000", "0.1"),
                nonce,
                START.plus(FAR).toEpochMilli());
    }

    static SignRequest request(long nonce) {
        return new SignRequest("r" + nonce, order(nonce), START.plus(FAR));
    }

    static List<SignRequest> requests(int count) {
        return LongStream.rangeClosed(1, count).mapToObj(Rig::request).toList();
    }

    /** Moves the monotonic clock alone, so that no token expires in flight. */
    void pass(Duration time) {
        nanos.addAndGet(time.toNanos());
    }

    void passUntil(BooleanSupplier done) {
        await().until(() -> {
            if (done.getAsBoolean()) {
                return true;
            }
            pass(Duration.ofMillis(100));
            return false;
        });
    }

    <T> T result(CompletableFuture<T> future) {
        passUntil(future::isDone);
        return future.join();
    }

    void assertSigned(CompletableFuture<Signature> signature, long nonce) {
        assertThat(result(signature).recover(order(nonce).digest())).contains(wallet.address());
    }

    LxException assertFails(CompletableFuture<?> future, ErrorCode code) {
        Throwable thrown = result(future.handle((value, failure) -> failure));
        return assertCode(thrown instanceof CompletionException ? thrown.getCause() : thrown, code);
    }

    static LxException assertThrows(Runnable call, ErrorCode code) {
        return assertCode(catchThrowable(call::run), code);
    }

    private static LxException assertCode(Throwable thrown, ErrorCode code) {
        assertThat(thrown).isInstanceOf(LxException.class);
        assertThat(((LxException) thrown).code()).as(thrown.getMessage()).isEqualTo(code);
        return (LxException) thrown;
    }

    /** Lets time pass until some request is heard to be in this state. */
    CustodyRequest reach(State state) {
        passUntil(() -> heard.stream().anyMatch(request -> request.state() == state));
        return heard.stream()
                .filter(request -> request.state() == state)
                .findFirst()
                .orElseThrow();
    }

    /** The requests that have reached the fake since it had this many, each as its method and status. */
    List<String> callsAfter(int count) {
        return fake.calls().stream()
                .skip(count)
                .map(call -> call.method() + " " + call.status())
                .toList();
    }

    List<JsonNode> bodies(String method) {
        return fake.calls().stream()
                .filter(call -> call.method().equals(method))
                .map(call -> json(call.body()))
                .toList();
    }

    boolean deliver(FakeCustodian.Webhook event) {
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        headers.putAll(event.headers());
        return custodian.acceptWebhook(headers::get, event.body().getBytes(UTF_8));
    }

    static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A scrape, without the label that names the provider, and with whole numbers written as such. */
    static String scrape(Custodian custodian) {
        String provider = "provider=\"" + custodian.name() + "\"";
        return new LxCollector()
                .add(custodian)
                .text()
                .replace(provider + ",", "")
                .replace("{" + provider + "}", "")
                .replace(".0\n", "\n");
    }
}

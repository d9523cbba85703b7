package io.lxdesk.custody.internal;

import com.fasterxml.jackson.databind.JsonNode;
import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.core.IntervalFunction;
import io.github.resilience4j.ratelimiter.RateLimiterConfig;
import io.github.resilience4j.ratelimiter.internal.AtomicRateLimiter;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.lxdesk.ErrorCode;
import io.lxdesk.signing.Address;
import java.net.URI;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One host, behind a retry, a rate limiter and a circuit breaker. Any thread may call it, and it blocks. */
public final class Api {
    private static final Duration PERMIT_WAIT = Duration.ofSeconds(1);
    private static final Duration BREAKER_PAUSE = Duration.ofSeconds(10);
    private static final int MAX_PAGES = 1000;

    final String name;
    private final Options options;
    private final Auth auth;
    private final Wire wire;
    private final Meters meters;
    private final AtomicRateLimiter limiter;
    private final CircuitBreaker breaker;
    private final Retry retryAny;
    private final Retry retryUnsent;

    /** Until a login has worked, calls go one at a time, so that a bad key fails once and not once for each. */
    private final ReentrantLock unproven = new ReentrantLock(true);

    private volatile boolean proven;
    private final AtomicReference<@Nullable Pause> pause = new AtomicReference<>();
    private volatile boolean closed;
    private volatile boolean answering = true;

    private record Pause(long untilNs, Failure why) {}

    Api(String name, URI base, Auth auth, Options options, Meters meters) {
        this.name = name;
        this.options = options;
        this.auth = auth;
        this.meters = meters;
        this.wire = new Wire(name, base, auth, options);
        this.limiter = new AtomicRateLimiter(
                name,
                RateLimiterConfig.custom()
                        .limitForPeriod(options.callsInWindow)
                        .limitRefreshPeriod(options.window)
                        .timeoutDuration(options.requestTimeout)
                        .build());
        this.breaker = CircuitBreaker.of(
                name,
                CircuitBreakerConfig.custom()
                        .slidingWindowSize(20)
                        .minimumNumberOfCalls(10)
                        .failureRateThreshold(50)
                        .permittedNumberOfCallsInHalfOpenState(2)
                        .waitDurationInOpenState(BREAKER_PAUSE)
                        .clock(options.wallClock.withZone(ZoneOffset.UTC))
                        .recordException(
                                e -> e instanceof Failure failure && failure.code == ErrorCode.CUSTODY_UNAVAILABLE)
                        .build());
        this.retryAny = retry(failure -> true);
        this.retryUnsent = retry(failure -> !failure.mayHaveActed);
    }

    /** A failure that names a time to wait is left to the caller, which can wait without holding a thread. */
    private Retry retry(Predicate<Failure> safe) {
        return Retry.of(
                name,
                RetryConfig.custom()
                        .maxAttempts(options.attempts)
                        .intervalFunction(IntervalFunction.ofExponentialRandomBackoff(options.retryDelay, 2, 0.5))
                        .retryOnException(e -> e instanceof Failure failure
                                && failure.isPassing()
                                && failure.retryAfter == null
                                && safe.test(failure))
                        .build());
    }

    /** Returns the answer's JSON object, or throws {@link Failure}. */
    public JsonNode send(Call call) {
        return (call.repeatable ? retryAny : retryUnsent).executeSupplier(() -> inTurn(call));
    }

    private JsonNode inTurn(Call call) {
        if (!proven) {
            unproven.lock();
            try {
                if (!proven) {
                    return guarded(call);
                }
            } finally {
                unproven.unlock();
            }
        }
        return guarded(call);
    }

    private JsonNode guarded(Call call) {
        requireNoPause();
        takePermit();
        requireNoPause();
        try {
            return breaker.executeSupplier(() -> attempt(call));
        } catch (CallNotPermittedException e) {
            throw new Failure(
                    ErrorCode.CUSTODY_UNAVAILABLE,
                    name + " has failed too often, and is left alone for up to " + BREAKER_PAUSE.toSeconds() + " s",
                    0,
                    false,
                    PERMIT_WAIT);
        }
    }

    /** A worker does not wait long, since other requests need it. */
    private void takePermit() {
        Duration wait = Duration.ofNanos(limiter.getDetailedMetrics().getNanosToWait());
        if (wait.compareTo(Engine.isWorker() ? PERMIT_WAIT : options.requestTimeout) > 0
                || !limiter.acquirePermission()) {
            throw new Failure(
                    ErrorCode.RATE_LIMITED, "the rate limit that is set for " + name + " is spent", 0, false, wait);
        }
    }

    private void requireNoPause() {
        if (closed) {
            throw new Failure(ErrorCode.CLIENT_CLOSED, name + " is closed");
        }
        Pause current = pause.get();
        long leftNs = current == null ? 0 : current.untilNs() - options.nanoClock.getAsLong();
        if (current != null && leftNs > 0) {
            throw new Failure(
                    current.why().code,
                    "not sent, because a moment ago " + current.why().getMessage(),
                    0,
                    false,
                    Duration.ofNanos(leftNs));
        }
    }

    private JsonNode attempt(Call call) {
        long startNs = options.nanoClock.getAsLong();
        try {
            JsonNode answer = wire.send(call);
            proven = true;
            answering = true;
            meters.called("ok", options.nanoClock.getAsLong() - startNs);
            return answer;
        } catch (Failure e) {
            long nowNs = options.nanoClock.getAsLong();
            meters.called(e.code.name().toLowerCase(Locale.ROOT), nowNs - startNs);
            answering = e.status != 401 && e.code != ErrorCode.CUSTODY_UNAVAILABLE && e.code != ErrorCode.TLS_ERROR;
            if (e.status == 401) {
                extendPause(new Pause(nowNs + auth.pauseAfterRefusal().toNanos(), e));
                proven = false;
            } else if (e.retryAfter != null) {
                extendPause(new Pause(nowNs + e.retryAfter.toNanos(), e));
            }
            throw e;
        }
    }

    private void extendPause(Pause next) {
        pause.updateAndGet(last -> last != null && last.untilNs() - next.untilNs() > 0 ? last : next);
    }

    /**
     * Every entry of a list.
     *
     * @param page the call for a cursor, which is empty at first. It must keep the same filters.
     * @param next the cursor that follows an answer, or empty text at the end
     */
    public List<JsonNode> list(Function<String, Call> page, String member, BiFunction<String, JsonNode, String> next) {
        List<JsonNode> all = new ArrayList<>();
        Set<Object> seen = new HashSet<>();
        String cursor = "";
        do {
            Call call = page.apply(cursor);
            JsonNode answer = page(call, member);
            JsonNode entries = answer.path(member);
            entries.forEach(all::add);
            cursor = next.apply(cursor, answer);
            boolean repeats = (!entries.isEmpty() && !seen.add(entries)) || (!cursor.isEmpty() && !seen.add(cursor));
            if (repeats || seen.size() > 2 * MAX_PAGES) {
                throw Failure.malformed(name + " pages " + call + " without end");
            }
        } while (!cursor.isEmpty());
        return all;
    }

    /** An answer that must hold a list, or an error in the wrong shape would read as an empty one. */
    public JsonNode page(Call call, String member) {
        JsonNode answer = send(call);
        if (!answer.path(member).isArray()) {
            throw Failure.malformed(name + " answered " + call + " with no list of " + member);
        }
        return answer;
    }

    /** A member that goes into a path. */
    public String id(JsonNode answer, String member) {
        String id = answer.path(member).asText("");
        if (!Checks.isId(id)) {
            throw Failure.malformed(name + " gave no usable " + member);
        }
        return id;
    }

    /** Empty for anything but an Ethereum address, since a list may hold other kinds. */
    public static Optional<Address> address(JsonNode text) {
        try {
            return Optional.of(Address.parse(text.asText("")));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** Whether the last call, if any, reached the host and was let in. */
    boolean isAnswering() {
        return answering;
    }

    boolean isBroken() {
        return breaker.getState() == CircuitBreaker.State.OPEN;
    }

    void close() {
        closed = true;
        wire.close();
    }
}

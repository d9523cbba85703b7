package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.SendResult;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The threads that may compute or block, and the deadlines on what they wait for. Threads start on first use. Their
 * queues are bounded by what feeds them: request slots, the presigner's backlog and the pool's size.
 */
final class Workers {
    /** Approves and signs placed orders. */
    final ExecutorService orders;

    /** Kept apart, so that priming a ladder does not hold up a live order. */
    final ExecutorService presigning;

    final ExecutorService resolver;

    private final LongSupplier nanoClock;
    private final Set<Wait> waits = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    private record Wait(CompletableFuture<?> result, long startNs, Duration timeout, Runnable expire) {}

    Workers(ClientThread.Registry threads, LongSupplier nanoClock) {
        int size = Math.max(2, Runtime.getRuntime().availableProcessors());
        this.orders = Executors.newFixedThreadPool(size, threads.factory("sign"));
        this.presigning = Executors.newFixedThreadPool(size, threads.factory("presign"));
        this.resolver = Executors.newFixedThreadPool(2, threads.factory("resolve"));
        this.nanoClock = nanoClock;
    }

    /**
     * Starts an asynchronous step on a worker. The result fails with {@code code} once the timeout has passed, or as
     * closed, and the step's own future is then cancelled.
     */
    <T> CompletableFuture<T> start(
            Executor on, Supplier<CompletableFuture<T>> step, Duration timeout, ErrorCode code, String what) {
        CompletableFuture<T> result = new CompletableFuture<>();
        limit(result, timeout, code, what);
        try {
            on.execute(() -> run(step, result));
        } catch (RejectedExecutionException e) {
            result.completeExceptionally(SendResult.CLOSED.toException());
        }
        return result;
    }

    /** Fails the future with {@code code} once the timeout has passed, or as closed. */
    void limit(CompletableFuture<?> result, Duration timeout, ErrorCode code, String what) {
        watch(
                result,
                timeout,
                () -> result.completeExceptionally(
                        new LxException(code, "no " + what + " within " + timeout.toMillis() + " ms")));
    }

    /** Completes on an I/O thread once that time has passed, or fails as closed. */
    CompletableFuture<Duration> delay(Duration time) {
        CompletableFuture<Duration> result = new CompletableFuture<>();
        watch(result, time, () -> result.complete(time));
        return result;
    }

    private void watch(CompletableFuture<?> result, Duration timeout, Runnable expire) {
        Wait wait = new Wait(result, nanoClock.getAsLong(), timeout, expire);
        waits.add(wait);
        result.whenComplete((value, failure) -> waits.remove(wait));
        if (closed) {
            result.completeExceptionally(SendResult.CLOSED.toException());
        }
    }

    private <T> void run(Supplier<CompletableFuture<T>> step, CompletableFuture<T> result) {
        if (closed) {
            result.completeExceptionally(SendResult.CLOSED.toException());
        }
        if (result.isDone()) {
            return;
        }
        try {
            CompletableFuture<T> source = step.get();
            source.whenComplete((value, failure) -> {
                if (failure == null) {
                    result.complete(value);
                } else {
                    result.completeExceptionally(failure);
                }
            });
            result.whenComplete((value, failure) -> source.cancel(false));
        } catch (Throwable e) {
            result.completeExceptionally(e);
        }
    }

    void tick(long nowNs) {
        if (waits.isEmpty()) {
            return;
        }
        for (Wait wait : waits) {
            if (nowNs - wait.startNs() >= wait.timeout().toNanos()) {
                wait.expire().run();
            }
        }
    }

    /** Fails what is waiting. No thread is interrupted, because that would close any file that it is using. */
    void close() {
        closed = true;
        List.of(orders, presigning, resolver).forEach(ExecutorService::shutdown);
        waits.forEach(wait -> wait.result().completeExceptionally(SendResult.CLOSED.toException()));
    }

    /**
     * The failure of a step, as its caller should see it. Others' exceptions may hold secrets, so only their type
     * shows.
     */
    static LxException explain(Throwable failure, ErrorCode otherwise, String who) {
        Throwable cause = Futures.cause(failure);
        if (cause instanceof LxException known) {
            return new LxException(
                    known.code(),
                    String.valueOf(known.getMessage()),
                    known.getCause(),
                    known.retryAfter().orElse(null));
        }
        return new LxException(
                otherwise, who + " failed with " + cause.getClass().getName(), cause);
    }
}

package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Topic;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.function.Consumer;
import java.util.function.Function;

/** Topics as {@link Flow} publishers, with a bounded buffer for each subscriber. Any thread may use it. */
final class FlowViews {
    private static final int BUFFER = 8192;

    private final Feeds feeds;
    private final Set<SubmissionPublisher<?>> open = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    FlowViews(Feeds feeds) {
        this.feeds = feeds;
    }

    <T> Flow.Publisher<T> of(Function<Consumer<T>, Topic> topic, Executor executor) {
        // Bad arguments show now, rather than to each subscriber.
        requireNonNull(topic.apply(unused -> {}));
        requireNonNull(executor, "executor");
        return subscriber -> {
            CompletableFuture<Boolean> over = new CompletableFuture<>();
            SubmissionPublisher<T> buffer = new SubmissionPublisher<>(task -> run(task, executor, over), BUFFER);
            buffer.subscribe(new Watched<>(requireNonNull(subscriber), over));
            open.add(buffer);
            over.thenRun(() -> open.remove(buffer));
            if (closed) {
                buffer.close();
                return;
            }
            feeds.subscribe(List.of(topic.apply(item -> offer(buffer, item, over))))
                    .whenComplete((subscription, failure) -> {
                        if (failure == null) {
                            over.thenRun(subscription::close);
                        } else if (failure instanceof LxException why && why.code() == ErrorCode.CLIENT_CLOSED) {
                            buffer.close();
                        } else {
                            buffer.closeExceptionally(failure);
                        }
                    });
        };
    }

    /** Without its executor a subscriber cannot be told anything, so the client's listeners are. */
    private void run(Runnable task, Executor executor, CompletableFuture<Boolean> over) {
        try {
            executor.execute(task);
        } catch (RuntimeException e) {
            if (over.complete(true)) {
                feeds.report(new LxException(
                        ErrorCode.BACK_PRESSURE, "a Flow subscriber is dropped: its executor refused a task", e));
            }
        }
    }

    private static <T> void offer(SubmissionPublisher<T> buffer, T item, CompletableFuture<Boolean> over) {
        if (!buffer.isClosed() && buffer.offer(item, null) < 0) {
            over.complete(true);
            buffer.closeExceptionally(
                    new LxException(ErrorCode.BACK_PRESSURE, "the subscriber fell " + BUFFER + " items behind"));
        }
    }

    /** Completes every subscriber, after what it has in its buffer. */
    void close() {
        closed = true;
        open.forEach(SubmissionPublisher::close);
    }

    /** Notes when a subscriber wants no more, which the JDK's publisher does not tell. */
    private record Watched<T>(Flow.Subscriber<? super T> subscriber, CompletableFuture<Boolean> over)
            implements Flow.Subscriber<T> {
        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            subscriber.onSubscribe(new Flow.Subscription() {
                @Override
                public void request(long count) {
                    subscription.request(count);
                }

                @Override
                public void cancel() {
                    subscription.cancel();
                    over.complete(true);
                }
            });
        }

        @Override
        public void onNext(T item) {
            subscriber.onNext(item);
        }

        @Override
        public void onError(Throwable failure) {
            over.complete(true);
            subscriber.onError(failure);
        }

        @Override
        public void onComplete() {
            over.complete(true);
            subscriber.onComplete();
        }
    }
}

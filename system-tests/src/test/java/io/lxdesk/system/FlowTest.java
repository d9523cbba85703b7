package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderState;
import io.lxdesk.OrderUpdate;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.Trade;
import io.lxdesk.sandbox.Sandbox;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Flow;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FlowTest extends StreamingDesk {
    private static final Executor INLINE = Runnable::run;

    private Sandbox venue;
    private LxClient client;

    /** Asks for nothing until a test does. */
    private static class Reader<T> implements Flow.Subscriber<T> {
        final CompletableFuture<Flow.Subscription> link = new CompletableFuture<>();
        final List<T> items = new CopyOnWriteArrayList<>();
        final CompletableFuture<Boolean> end = new CompletableFuture<>();

        @Override
        public void onSubscribe(Flow.Subscription subscription) {
            link.complete(subscription);
        }

        @Override
        public void onNext(T item) {
            items.add(item);
        }

        @Override
        public void onError(Throwable failure) {
            end.completeExceptionally(failure);
        }

        @Override
        public void onComplete() {
            end.complete(true);
        }
    }

    @BeforeEach
    void open() {
        venue = venue();
        client = connect(to(venue));
    }

    @Test
    void itemsWaitForDemandAndClosingCompletesAfterTheLast() {
        Reader<Trade> reader = follow(new Reader<>(), INLINE);
        List.of("1", "2", "3").forEach(quantity -> buy(venue, quantity));
        roundTrip(client);

        reader.link.join().request(2);
        client.close();
        assertThat(reader.items).hasSize(2);
        assertThat(reader.end).isNotDone();

        reader.link.join().request(5);
        await().until(reader.end::isDone);
        assertThat(reader.items)
                .extracting(trade -> trade.quantity().intValue())
                .containsExactly(1, 2, 3);
        assertThat(reader.end).isCompleted();
    }

    @Test
    void cancellingEndsTheVenuesSubscription() {
        Reader<Trade> reader = follow(new Reader<>(), INLINE);

        reader.link.join().cancel();

        awaitUnsubscribed();
        assertThat(reader.end).isNotDone();
    }

    @Test
    void aSubscriberThatFallsTooFarBehindFailsAlone() {
        Reader<Trade> slow = follow(new Reader<>(), INLINE);
        Reader<Trade> quick = follow(new Reader<>(), INLINE);
        quick.link.join().request(Long.MAX_VALUE);
        for (int i = 0; i < 8192; i++) {
            buy(venue, "0.001");
        }
        roundTrip(client);
        assertThat(slow.end).isNotDone();

        buy(venue, "0.001");

        assertFails(slow.end, Outcome.REFUSED, ErrorCode.BACK_PRESSURE);
        await().until(() -> quick.items.size() == 8193);
        assertThat(slow.items).isEmpty();
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aSubscriberMayBlockOnItsExecutorAndOneThatThrowsIsEnded() {
        ExecutorService executor = Executors.newSingleThreadExecutor();
        own(executor::shutdown);
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        own(() -> released.complete(true));
        Reader<Trade> reader = follow(
                new Reader<>() {
                    @Override
                    public void onNext(Trade trade) {
                        super.onNext(trade);
                        released.join();
                        throw new LxException(ErrorCode.INTERNAL_ERROR, "the subscriber's own");
                    }
                },
                executor);
        reader.link.join().request(9);
        buy(venue, "1");
        await().until(() -> reader.items.size() == 1);

        assertThat(client.place(RESTING).orderId()).isNotEmpty();
        released.complete(true);

        assertThat(failure(reader.end)).hasMessage("the subscriber's own");
        awaitUnsubscribed();
    }

    @Test
    void aSubscriberWhoseExecutorHasStoppedIsDroppedAndReported() {
        ExecutorService executor = Executors.newSingleThreadExecutor();
        Reader<Trade> reader = follow(new Reader<>(), executor);
        reader.link.join().request(9);
        executor.shutdown();
        await().until(executor::isTerminated);

        buy(venue, "1");

        awaitUnsubscribed();
        assertThat(heard.errors).extracting(LxException::code).containsExactly(ErrorCode.BACK_PRESSURE);
    }

    @Test
    void aRefusalIsAnErrorAndAClosedClientACompletion() {
        Reader<Trade> refused = new Reader<>();
        Reader<Trade> pending = new Reader<>();
        Reader<Trade> late = new Reader<>();
        client.trades("NO-SUCH", INLINE).subscribe(refused);
        assertFails(refused.end, Outcome.REFUSED, ErrorCode.INVALID_REQUEST);
        venue.faults().dropConnections();
        await().until(() -> !heard.disconnects.isEmpty());

        client.trades(BTC, INLINE).subscribe(pending);
        client.close();
        client.trades(BTC, INLINE).subscribe(late);

        assertThat(pending.end).isCompleted();
        assertThat(late.end).isCompleted();
    }

    @Test
    void orderUpdatesCarryTheFills() {
        Reader<OrderUpdate> reader = new Reader<>();
        client.orderUpdates(INLINE).subscribe(reader);
        reader.link.join().request(Long.MAX_VALUE);

        client.place(Order.limit(BTC, Side.BUY, "49995", "2"));
        venue.trade(BTC, "sell", "49995", "2");

        await().until(() ->
                reader.items.stream().anyMatch(update -> update.order().state() == OrderState.FILLED));
        assertThat(reader.items.stream().flatMap(update -> update.fill().stream()))
                .singleElement()
                .satisfies(fill -> assertThat(fill.quantity()).isEqualByComparingTo("2"));
    }

    private Reader<Trade> follow(Reader<Trade> reader, Executor executor) {
        client.trades(BTC, executor).subscribe(reader);
        await().until(() -> venue.subscriptions().contains("trades:BTC-USD"));
        return reader;
    }

    private void awaitUnsubscribed() {
        await().untilAsserted(() -> assertThat(venue.subscriptions()).containsExactly("orders:"));
    }
}

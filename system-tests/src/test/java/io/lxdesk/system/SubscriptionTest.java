package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.ConnectionListener;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderBook;
import io.lxdesk.Outcome;
import io.lxdesk.Reconnect;
import io.lxdesk.Subscription;
import io.lxdesk.Topic;
import io.lxdesk.sandbox.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubscriptionTest extends StreamingDesk {
    private static final String ORDERS = "orders:";
    private static final String[] ALL = {ORDERS, "orderbook:BTC-USD", "trades:BTC-USD"};
    private static final Reconnect PROMPTLY = Reconnect.DEFAULT.withDelays(Duration.ofMillis(1), Duration.ofMillis(1));

    @Test
    void aReconnectionLogsInThenSubscribesAndOnlyThenIsReady() {
        Sandbox venue = venue();
        List<List<String>> whenReady = new CopyOnWriteArrayList<>();
        LxClient client = connect(to(venue).listener(new ConnectionListener() {
            @Override
            public void onConnect(ConnectionInfo connection) {
                whenReady.add(venue.subscriptions());
            }
        }));
        client.subscribe(bookTopic, tradeTopic);

        venue.faults().withhold("lx_authenticate");
        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> received(venue, "lx_authenticate").size() == 2);
        int sent = venue.received().size();
        clock.advance(Duration.ofMillis(200));
        await().during(Duration.ofMillis(200)).until(() -> venue.received().size() == sent);

        assertThat(venue.received().get(sent - 1)).contains("lx_authenticate");
        assertThat(states(client)).containsExactly(ConnectionInfo.State.CONNECTING);
        venue.faults().releaseWithheld();
        await().until(() -> whenReady.size() == 2);

        assertThat(whenReady.get(1)).containsExactlyInAnyOrder(ALL);
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void theOrderStreamIsAskedForAgainIfTheVenueWantedALogin() {
        Sandbox venue = venue();
        venue.faults().reject(SUBSCRIBE, -32020, "login needed");
        connect(to(venue));

        clock.advance(Duration.ofSeconds(1));

        await().untilAsserted(() -> assertThat(venue.subscriptions()).containsExactly(ORDERS));
    }

    @Test
    void closingEndsTheVenuesSubscriptionOnceNobodyListens() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));

        try (Subscription both = client.subscribe(bookTopic, tradeTopic)) {
            Subscription second = client.subscribe(Topic.trades(BTC, trade -> {}));
            second.close();
            second.close();
            buy(venue, "1");
            roundTrip(client);

            assertThat(both.isActive()).isTrue();
            assertThat(second.isActive()).isFalse();
            assertThat(venue.subscriptions()).containsExactlyInAnyOrder(ALL);
        }
        buy(venue, "2");

        await().untilAsserted(() -> assertThat(venue.subscriptions()).containsExactly(ORDERS));
        assertThat(trades).hasSize(1);
        assertThat(client.book(BTC)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void subscribingAgainAtOnceLeavesOneWorkingSubscription(int connections) {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).poolSize(connections).ioThreads(connections));
        for (int i = 0; i < 20; i++) {
            client.subscribe(bookTopic, tradeTopic).close();
        }

        client.subscribe(bookTopic, tradeTopic);
        await().untilAsserted(() -> assertThat(venue.subscriptions()).containsExactlyInAnyOrder(ALL));
        venue.quote(BTC, "buy", "49995", "1");

        awaitBestBid(client, "49995");
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aBatchIsAllOrNothing() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));

        assertThat(failure(client.subscribeAsync(bookTopic, Topic.trades("NO-SUCH", trade -> {}), tradeTopic)))
                .hasMessageContaining("trades NO-SUCH");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> client.subscribe(tradeTopic, Topic.book(BTC, 101, book -> {})));

        await().until(() -> received(venue, "lx_unsubscribe").size() == 2);
        assertThat(venue.subscriptions()).containsExactly(ORDERS);
        assertThat(client.book(BTC)).isEmpty();
    }

    @Test
    void eachSubscriptionExistsOnceAfterTwentyReconnections() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).poolSize(2).ioThreads(2).reconnect(PROMPTLY));
        Subscription subscription = client.subscribe(bookTopic, tradeTopic);

        for (int i = 2; i <= 21; i++) {
            int connects = 2 * i;
            venue.faults().dropConnections();
            await().until(() -> heard.disconnects.size() == connects - 2);
            clock.advance(Duration.ofMillis(10));
            await().until(() -> heard.connects.size() == connects);
        }
        await().until(subscription::isActive);
        buy(venue, "1");

        await().until(() -> trades.size() == 1);
        assertThat(venue.subscriptions()).containsExactlyInAnyOrder(ALL);
        assertThat(trades.get(0).afterGap()).isTrue();
    }

    @Test
    void subscriptionsFailOverToTheOtherEndpointAndBack() {
        Sandbox venue = own(Sandbox.builder().clock(clock).endpoints(2).start());
        venue.faults().stopEndpoint(1);
        LxClient client = connect(to(venue)
                .endpoint(venue.urls().get(1))
                .staleAfter(Duration.ofDays(1))
                .ioThreads(2));
        Subscription subscription = client.subscribe(bookTopic, tradeTopic);
        awaitBestBid(client, "49990");

        for (int carrier = 0; carrier < 2; carrier++) {
            int connects = carrier + 2;
            venue.faults().startEndpoint(1 - carrier);
            passBackoffsUntil(client, () -> heard.connects.size() == connects);
            venue.faults().stopEndpoint(carrier);
            venue.quote(BTC, "buy", "4999" + connects, "1");

            awaitBestBid(client, "4999" + connects);
            await().until(subscription::isActive);
            await().untilAsserted(() -> assertThat(venue.subscriptions()).containsExactlyInAnyOrder(ALL));
        }
        assertThat(bookStates()).filteredOn(OrderBook.State.SYNCING::equals).hasSize(2);
    }

    @Test
    void aPoolCarriesFiftyOnEachConnectionAndNoMore() {
        Sandbox.Builder builder = Sandbox.builder().clock(clock);
        for (int i = 0; i < 99; i++) {
            builder = builder.market("M" + i + "-USD", "1", "1");
        }
        Sandbox venue = own(builder.start());
        LxClient client = connect(to(venue).poolSize(2));

        Subscription all = client.subscribe(IntStream.range(0, 99)
                .mapToObj(i -> Topic.trades("M" + i + "-USD", trades::add))
                .toArray(Topic[]::new));

        assertThat(all.isActive()).isTrue();
        assertThat(venue.subscriptions()).hasSize(100).doesNotHaveDuplicates();
        assertFails(client.subscribeAsync(bookTopic), Outcome.REFUSED, ErrorCode.BACK_PRESSURE);
    }

    @Test
    void aVenueWithoutStreamsLosesOnlyThose() {
        Sandbox venue = venue();
        venue.faults().reject(SUBSCRIBE, -32601, "no such method");
        venue.faults().reject(SUBSCRIBE, -32601, "no such method");
        LxClient client = connect(to(venue));

        assertFails(client.subscribeAsync(bookTopic), Outcome.REFUSED, ErrorCode.METHOD_NOT_FOUND);

        assertThat(client.place(RESTING).orderId()).isNotEmpty();
        assertThat(heard.errors).extracting(LxException::code).containsExactly(ErrorCode.METHOD_NOT_FOUND);
        assertThat(heard.disconnects).isEmpty();
    }

    @Test
    void aRawTopicGetsItsOwnMessagesAsText() {
        ScriptedStreams venue = new ScriptedStreams();
        LxClient client = connect(to(venue.startFor(this)));
        List<String> texts = new CopyOnWriteArrayList<>();
        String mine = "{'channel':'ticker','data':{'symbol':'BTC-USD','note':'é'}}";
        client.subscribe(
                Topic.raw("ticker", BTC, texts::add), bookTopic, Topic.raw("orderbook BTC-USD", "", texts::add));

        venue.stream("{'channel':'ticker','data':{'symbol':'ETH-USD'}}");
        venue.stream("{'channel':'funding','data':{'symbol':'BTC-USD'}}");
        venue.stream(mine);
        roundTrip(client);

        assertThat(texts).containsExactly(mine.replace('\'', '"'));
        assertThatIllegalArgumentException().isThrownBy(() -> client.subscribe(Topic.raw("orders", "", texts::add)));
    }

    @Test
    void aCallerDrivenClientHearsOnItsOwnThread() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).callerDriven());
        List<Thread> heardOn = new CopyOnWriteArrayList<>();
        client.subscribe(bookTopic, Topic.trades(BTC, trade -> heardOn.add(Thread.currentThread())));

        buy(venue, "1");
        assertThat(heardOn).isEmpty();
        while (heardOn.isEmpty() || books.size() < 2) {
            poll(client);
        }

        assertThat(heardOn).containsExactly(Thread.currentThread());
    }

    @Test
    void anUnansweredSubscriptionTimesOutAndIsWithdrawn() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        CompletableFuture<Subscription> pending = unanswered(venue, client);

        clock.advance(Duration.ofSeconds(5));

        assertFails(pending, Outcome.REFUSED, ErrorCode.TIMEOUT);
        await().untilAsserted(() -> assertThat(venue.subscriptions()).containsExactly(ORDERS));
    }

    @Test
    void closingTheClientFailsAPendingSubscriptionAndAnyLater() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).requestTimeout(Duration.ofMillis(50)));
        Subscription running = client.subscribe(bookTopic);
        CompletableFuture<Subscription> pending = unanswered(venue, client);

        client.close();

        assertFails(pending, Outcome.REFUSED, ErrorCode.CLIENT_CLOSED);
        assertFails(client.subscribeAsync(tradeTopic), Outcome.REFUSED, ErrorCode.CLIENT_CLOSED);
        await().until(() ->
                !running.isActive() && !client.book(BTC).orElseThrow().isLive());
    }

    private CompletableFuture<Subscription> unanswered(Sandbox venue, LxClient client) {
        venue.faults().withhold(SUBSCRIBE);
        CompletableFuture<Subscription> pending = client.subscribeAsync(tradeTopic);
        await().until(() -> venue.subscriptions().contains("trades:BTC-USD"));
        return pending;
    }
}

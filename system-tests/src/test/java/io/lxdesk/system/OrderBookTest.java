package io.lxdesk.system;

import static io.lxdesk.OrderBook.State.LIVE;
import static io.lxdesk.OrderBook.State.STALE;
import static io.lxdesk.OrderBook.State.SYNCING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderBook;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.Subscription;
import io.lxdesk.Topic;
import io.lxdesk.sandbox.Sandbox;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderBookTest extends StreamingDesk {
    @Test
    void aGapAfterTheSnapshotEmptiesTheBookUntilANewSnapshot() {
        ScriptedStreams venue = new ScriptedStreams();
        LxClient client = connect(to(venue.startFor(this)));
        client.subscribe(bookTopic);

        venue.stream("{'type':'orderbook_snapshot','sequence':100,'data':{'symbol':'BTC-USD','bids':[['1','1']]}}");
        venue.stream("{'type':'orderbook_update','sequence':103,'prev_sequence':102,"
                + "'data':{'symbol':'BTC-USD','side':'bid','updates':[['2','1']]}}");
        await().until(() -> venue.methodsAbout("orderbook").size() == 3);

        assertThat(venue.methodsAbout("orderbook")).containsExactly(SUBSCRIBE, "lx_unsubscribe", SUBSCRIBE);
        assertThat(client.book(BTC).orElseThrow().state()).isEqualTo(SYNCING);
        assertThat(client.book(BTC).orElseThrow().levels(Side.BUY)).isZero();
        assertThat(client.metrics().sequenceGaps()).isEqualTo(1);
        assertThat(heard.errors)
                .singleElement()
                .extracting(Throwable::getMessage)
                .asString()
                .contains("100 to 103");

        venue.stream("{'type':'orderbook_snapshot','sequence':104,'data':{'symbol':'BTC-USD','bids':[['3','1']]}}");
        awaitBestBid(client, "3");
        await().untilAsserted(() -> assertThat(bookStates()).containsExactly(LIVE, SYNCING, LIVE));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aBadChecksumOrALostDeltaIsCountedAndMended(boolean checksum) {
        Sandbox venue = venue();
        LxClient client = live(venue);

        if (checksum) {
            venue.faults().corruptChecksum();
        } else {
            venue.faults().skip("orderbook", 1);
            venue.quote(BTC, "buy", "49991", "1");
        }
        venue.quote(BTC, "buy", "49995", "1");

        await().untilAsserted(() -> assertThat(bookStates()).containsExactly(LIVE, SYNCING, LIVE));
        assertEqualsTheVenues(client, 20);
        assertThat(client.metrics().badBooks()).isEqualTo(checksum ? 1 : 0);
        assertThat(client.metrics().sequenceGaps()).isEqualTo(checksum ? 0 : 1);
        assertThat(heard.errors).extracting(LxException::code).containsExactly(ErrorCode.PROTOCOL_ERROR);
    }

    @Test
    void aRepeatedDeltaIsIgnored() {
        Sandbox venue = venue();
        LxClient client = live(venue);

        venue.quote(BTC, "buy", "49995", "1");
        venue.faults().repeatLast("orderbook");
        venue.quote(BTC, "buy", "49996", "1");
        roundTrip(client);

        assertThat(bookStates()).containsExactly(LIVE, LIVE, LIVE);
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aDeadFeedOnALiveSocketIsStaleAndMissingPongsForceAReconnection() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue)
                .heartbeatInterval(Duration.ofSeconds(2))
                .gate(policy("maxOrderValue: 1000000").build()));
        client.subscribe(bookTopic);
        awaitTick(client);

        venue.faults().mute("orderbook", true);
        clock.advance(Duration.ofSeconds(10));
        await().untilAsserted(() -> assertThat(bookStates()).containsExactly(LIVE, STALE));
        roundTrip(client);

        assertThat(client.book(BTC).orElseThrow().isLive()).isFalse();
        assertThat(client.book(BTC).orElseThrow().levels(Side.BUY)).isEqualTo(10);
        assertThat(heard.disconnects).isEmpty();
        assertFails(client.placeAsync(Order.market(BTC, Side.BUY, "1")), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION);

        venue.faults().answerPings(false);
        clock.advance(Duration.ofSeconds(2));
        awaitTick(client);
        clock.advance(Duration.ofSeconds(5));
        await().until(() -> !heard.disconnects.isEmpty());
        assertThat(heard.disconnects).extracting(LxException::code).containsExactly(ErrorCode.CONNECTION_TIMEOUT);

        venue.faults().clear();
        passBackoffsUntil(client, () -> bookStates().size() == 3);
        assertThat(bookStates()).containsExactly(LIVE, STALE, LIVE);
    }

    @Test
    void aQuietMarketStaysLive() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).heartbeatInterval(Duration.ofDays(1)));
        client.subscribe(bookTopic);

        for (int snapshots = 2; snapshots <= 6; snapshots++) {
            int expected = snapshots;
            awaitTick(client);
            clock.advance(Duration.ofSeconds(5));
            await().until(() -> books.size() == expected);
        }

        assertThat(bookStates()).containsOnly(LIVE);
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aCopyIsStaleEvenWhileTheIoThreadIsHeldUp() {
        Sandbox venue = venue();
        LxClient client = live(venue);
        CompletableFuture<Boolean> entered = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        own(() -> released.complete(true));
        client.subscribe(Topic.trades(BTC, trade -> {
            entered.complete(true);
            released.join();
        }));
        buy(venue, "1");
        await().until(entered::isDone);

        assertThat(client.book(BTC).orElseThrow().state()).isEqualTo(LIVE);
        clock.advance(Duration.ofSeconds(10));
        assertThat(client.book(BTC).orElseThrow().state()).isEqualTo(STALE);
    }

    @Test
    void anOutageIsNotHeldAgainstTheNextConnection() {
        Sandbox venue = venue();
        LxClient client = live(venue);
        venue.faults().mute("orderbook", true);
        venue.faults().dropConnections();
        await().until(() -> heard.disconnects.size() == 1);

        clock.advance(Duration.ofMinutes(1));
        await().until(() -> heard.connects.size() == 2);
        awaitTick(client);

        assertThat(bookStates()).containsExactly(LIVE, SYNCING);
        assertThat(received(venue, "lx_unsubscribe")).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 50})
    void theBookEqualsTheVenuesAfterRandomTrading(int depth) {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        client.subscribe(Topic.book(BTC, depth, book -> {}));
        Random random = new Random(depth);

        for (int i = 1; i <= 500; i++) {
            boolean buy = random.nextBoolean();
            String side = buy ? "buy" : "sell";
            int away = random.nextInt(-15, 60);
            String quantity = random.nextInt(40) + "." + random.nextInt(1, 100_000_000);
            if (random.nextInt(4) == 0) {
                venue.trade(BTC, side, buy ? "50050" : "49950", quantity);
            } else {
                venue.quote(BTC, side, (buy ? 50_000 - away : 50_000 + away) + ".25", quantity);
            }
            if (i % 50 == 0) {
                assertEqualsTheVenues(client, depth);
            }
        }
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void subscribersShareTheDeeperBookAndItOutlivesEither() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        Subscription shallow = client.subscribe(Topic.book(BTC, 5, book -> {}));
        assertEqualsTheVenues(client, 5);

        client.subscribe(bookTopic);
        shallow.close();
        venue.quote(BTC, "buy", "49995", "1");

        assertEqualsTheVenues(client, 20);
        assertThat(books.get(books.size() - 1).levels(Side.BUY)).isEqualTo(11);
        assertThat(venue.subscriptions()).containsOnlyOnce("orderbook:BTC-USD");
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void aRefusedDepthFailsItsSubscriberAndTheOthersGetTheirBookBack() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        client.subscribe(Topic.book(BTC, 5, book -> {}));
        venue.faults().reject(SUBSCRIBE, -32602, "too deep");

        assertFails(
                client.subscribeAsync(Topic.book(BTC, 100, book -> {})), Outcome.REFUSED, ErrorCode.INVALID_REQUEST);
        roundTrip(client);
        clock.advance(Duration.ofSeconds(1));

        awaitBestBid(client, "49990");
        assertEqualsTheVenues(client, 5);
    }

    @Test
    void aDeltaAllocatesUnderAByteFromTheSocketToTheListener() {
        int deltas = 2000;
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        AtomicInteger told = new AtomicInteger();
        AtomicLong ioThread = new AtomicLong();
        client.subscribe(Topic.book(BTC, book -> {
            ioThread.set(Thread.currentThread().getId());
            told.addAndGet(book.quantityUnits(Side.BUY, 0) > 0 ? 1 : 0);
        }));
        roundTrip(client);

        List<Long> rounds = new ArrayList<>();
        do {
            told.set(0);
            long before = threads.getThreadAllocatedBytes(ioThread.get());
            for (int i = 0; i < deltas / 2; i++) {
                venue.quote(BTC, "buy", "49995", "1.5");
                venue.trade(BTC, "sell", "49995", "1.5");
            }
            await().until(() -> told.get() == deltas);
            rounds.add(threads.getThreadAllocatedBytes(ioThread.get()) - before);
        } while (Collections.min(rounds) >= deltas && rounds.size() < 8);

        assertThat(Collections.min(rounds))
                .as("bytes in rounds of %d deltas: %s", deltas, rounds)
                .isLessThan(deltas);
    }

    private LxClient live(Sandbox venue) {
        LxClient client = connect(to(venue));
        client.subscribe(bookTopic);
        roundTrip(client);
        return client;
    }

    /** Returns once the book has been aged by the clock as it stands. A newcomer is welcomed only after that. */
    private static void awaitTick(LxClient client) {
        for (int i = 0; i < 2; i++) {
            roundTrip(client);
            client.subscribe(Topic.book(BTC, book -> {})).close();
        }
    }

    private static void assertEqualsTheVenues(LxClient client, int depth) {
        JsonNode theirs = json(client.request("lx_getOrderBook", Map.of("market", BTC, "depth", depth)));
        OrderBook ours = client.book(BTC).orElseThrow();

        assertThat(ours.isLive()).isTrue();
        assertThat(levels(ours, Side.BUY)).isEqualTo(levels(theirs.get("bids")));
        assertThat(levels(ours, Side.SELL)).isEqualTo(levels(theirs.get("asks")));
    }
}

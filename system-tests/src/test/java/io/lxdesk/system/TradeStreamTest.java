package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Amounts;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderAck;
import io.lxdesk.Side;
import io.lxdesk.Topic;
import io.lxdesk.Trade;
import io.lxdesk.sandbox.Sandbox;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.java_websocket.WebSocket;
import org.junit.jupiter.api.Test;

class TradeStreamTest extends StreamingDesk {
    @Test
    void tradesAreTypedAndBeginWithTheSubscription() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        buy(venue, "9");
        client.subscribe(tradeTopic);

        venue.trade(BTC, "sell", "49990", "0.00000001");
        roundTrip(client);

        assertThat(trades).hasSize(1);
        assertThat(trades.get(0).tradeId()).isNotEmpty();
        assertThat(trades.get(0))
                .isEqualTo(new Trade(
                        BTC, trades.get(0).tradeId(), Side.SELL, Amounts.parse("49990"), 1, clock.instant(), false));
    }

    @Test
    void aRepeatIsDroppedAndAGapIsMarkedEvenAtTheStart() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        client.subscribe(tradeTopic);

        venue.faults().skip("trades", 1);
        List.of("1", "2", "3").forEach(quantity -> buy(venue, quantity));
        venue.faults().repeatLast("trades");
        venue.faults().skip("trades", 1);
        List.of("4", "5", "6").forEach(quantity -> buy(venue, quantity));
        roundTrip(client);

        assertThat(quantities()).containsExactly("gap 2", "3", "gap 5", "6");
        assertThat(client.metrics().sequenceGaps()).isEqualTo(2);
    }

    @Test
    void aVenueThatCountsAnewIsFollowedAndATradeThatIsNotExactIsAGap() {
        ScriptedStreams venue = new ScriptedStreams();
        LxClient client = connect(to(venue.startFor(this)));
        client.subscribe(tradeTopic);

        venue.stream(trade(500, 10, "1"));
        venue.stream(trade(499, 9, "9"));
        venue.stream(trade(1, 11, "2"));
        venue.stream(trade(2, 12, "0.000000001"));
        venue.stream(trade(3, 13, "3"));
        venue.stream("{'type':'trades_aggregated','channel':'trades','sequence':4,'data':{'symbol':'BTC-USD'}}");
        venue.stream(trade(5, 14, "4"));
        roundTrip(client);

        assertThat(quantities()).containsExactly("1", "gap 2", "gap 3", "gap 4");
        assertThat(heard.errors).extracting(LxException::code).containsExactly(ErrorCode.PROTOCOL_ERROR);
    }

    @Test
    void aTradeThatTheNextConnectionSendsAgainIsDropped() {
        ScriptedStreams venue = new ScriptedStreams();
        URI url = venue.startFor(this);
        LxClient client = connect(to(url));
        client.subscribe(tradeTopic);
        venue.stream(trade(7, 10, "1"));
        roundTrip(client);

        venue.getConnections().forEach(WebSocket::close);
        passBackoffsUntil(client, () -> heard.connects.size() == 2);
        venue.stream(trade(70, 10, "1"));
        venue.stream(trade(71, 11, "2"));
        roundTrip(client);

        assertThat(quantities()).containsExactly("1", "gap 2");
    }

    @Test
    void aListenerThatThrowsIsReportedAndCalledAgainAndHarmsNoOther() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        Error thrown = new AssertionError("a listener's own text");
        client.subscribe(
                Topic.trades(BTC, trade -> {
                    throw thrown;
                }),
                tradeTopic);

        buy(venue, "1");
        buy(venue, "2");
        roundTrip(client);

        assertThat(quantities()).containsExactly("1", "2");
        assertThat(heard.errors)
                .hasSize(2)
                .allSatisfy(error -> assertThat(error)
                        .hasMessage("a listener to trades BTC-USD threw java.lang.AssertionError")
                        .hasCause(thrown));
        assertThat(heard.disconnects).isEmpty();
    }

    @Test
    void aSlowListenerHoldsUpItsThreadsRepliesAndMissesNothing() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        own(() -> released.complete(true));
        client.subscribe(Topic.trades(BTC, trade -> {
            trades.add(trade);
            released.join();
        }));

        List.of("1", "2", "3").forEach(quantity -> buy(venue, quantity));
        await().until(() -> !trades.isEmpty());
        CompletableFuture<OrderAck> placed = client.placeAsync(RESTING);
        assertThat(trades).hasSize(1);
        assertThat(placed).isNotDone();
        released.complete(true);

        assertThat(placed.join().orderId()).isNotEmpty();
        assertThat(quantities()).containsExactly("1", "2", "3");
    }

    private List<String> quantities() {
        return trades.stream()
                .map(trade -> (trade.afterGap() ? "gap " : "") + trade.quantity())
                .toList();
    }

    private static String trade(int sequence, int timeMs, String size) {
        return "{'type':'trade','sequence':" + sequence + ",'data':{'symbol':'BTC-USD','trade_id':'t" + timeMs
                + "','side':'buy','price':'1','size':'" + size + "','timestamp':" + timeMs + "}}";
    }
}

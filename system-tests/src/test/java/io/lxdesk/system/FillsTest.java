package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.Fill;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderState;
import io.lxdesk.SendResult;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.Dialect;
import io.lxdesk.ws.JsonRpcDialect;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FillsTest extends TrackingDesk {
    private static final Order NAMED = BID.withClientOrderId("a");

    private final Sandbox venue = start(market());

    @Test
    void fillsAroundAReconnectAreEachReportedOnce() {
        LxClient client = connect(tracking(venue).audit(journal()));
        client.place(NAMED);
        venue.trade(SOL, "sell", "100", "3");
        await().until(() -> fills().size() == 1);

        venue.faults().dropConnections();
        await().until(() -> client.poolStatus().active() == 0);
        venue.trade(SOL, "sell", "100", "4");
        passTimeUntil(client, () -> fills().size() == 2);
        venue.faults().redeliverFills();
        drain(client);

        assertThat(fills()).containsExactly("trade-1 3 at 100", "trade-2 4 at 100");
        assertThat(tracked(client, A).filledQuantity()).isEqualTo("7");
        assertThat(tracked(client, A).fills())
                .extracting(Fill::liquidity)
                .containsExactly(Fill.Liquidity.MAKER, Fill.Liquidity.MAKER);
        assertThat(journalled(AuditKind.FILL, AuditField.TRADE_ID)).containsExactly("trade-1", "trade-2");
        assertThat(venue.received())
                .extracting(text -> json(text).path("method").asText())
                .containsSubsequence(PLACE, "lx_authenticate", "lx_subscribe", GET_ORDERS, GET_ORDER);
    }

    @Test
    void aFillAfterAGapWaitsForTheOneBeforeIt() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);
        drain(client);
        venue.faults().skip("orders", 1);

        venue.trade(SOL, "sell", "100", "3");
        venue.trade(SOL, "sell", "100", "7");
        drain(client);

        assertThat(fills()).isEmpty();
        assertThat(tracked(client, A).state()).isEqualTo(OrderState.OPEN);
        passTimeUntil(client, () -> heardState() == OrderState.FILLED);
        assertThat(fills()).containsExactly("trade-1 3 at 100", "trade-2 7 at 100");
    }

    @Test
    void anEndingThatTheStreamLosesIsFoundByTheRegularListing() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);
        venue.faults().mute("orders", true);

        venue.trade(SOL, "sell", "100", "10");

        passTimeUntil(client, () -> heardState() == OrderState.FILLED);
        assertThat(fills()).containsExactly("trade-1 10 at 100");
    }

    @Test
    void fillsThatTheVenueNoLongerListsAreReportedAsOne() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);
        venue.faults().mute("orders", true);

        IntStream.range(0, 103).forEach(i -> venue.trade(SOL, "sell", "100", "0.01"));
        client.cancel(A);

        passTimeUntil(client, () -> heardState() == OrderState.CANCELLED);
        assertThat(fills()).hasSize(101).startsWith(" 0.03 at ?", "trade-4 0.01 at 100");
        assertThat(gate.usedToday()).as("from the average price").isEqualTo("103");
    }

    @Test
    void anOrderHoldsOnlyItsLatestFillsAndAnOlderOneIsStillNotRepeated() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);

        IntStream.range(0, 300).forEach(i -> venue.trade(SOL, "sell", "100", "0.01"));
        venue.faults().redeliverFills();
        drain(client);

        assertThat(fills()).hasSize(300).doesNotHaveDuplicates();
        assertThat(tracked(client, A).filledQuantity()).isEqualTo("3");
        assertThat(tracked(client, A).fills())
                .extracting(Fill::tradeId)
                .containsExactlyElementsOf(IntStream.rangeClosed(129, 300)
                        .mapToObj(i -> "trade-" + i)
                        .toList());
    }

    @Test
    void aFillThatNamesOnlyTheVenuesIdAndBeatsTheReplyIsAskedFor() {
        Dialect real = JsonRpcDialect.create();
        Dialect.Decoder decoder = real.newDecoder();
        Dialect.Decoder terse = (bytes, offset, length, out) -> {
            boolean read = decoder.decode(bytes, offset, length, out);
            out.clientOrderId.setLength(0);
            return read;
        };
        LxClient client = connect(tracking(venue)
                .reconcileInterval(Duration.ofDays(365))
                .dialect(dialect((proxy, method, args) ->
                        method.getName().equals("newDecoder") ? terse : method.invoke(real, args))));
        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> placed = client.placeAsync(NAMED);
        await().until(() -> venue.orders().size() == 1);

        venue.trade(SOL, "sell", "100", "10");
        venue.faults().releaseWithheld();
        placed.join();

        passTimeUntil(client, () -> heardState() == OrderState.FILLED);
        assertThat(fills()).containsExactly("trade-1 10 at 100");
    }

    @Test
    void withoutOrderQueriesAMissedFillDoesNotHoldUpTheLaterOnes() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);
        drain(client);
        venue.faults().reject(GET_ORDER, -32601, "no such method");
        venue.faults().skip("orders", 1);
        venue.trade(SOL, "sell", "100", "3");
        venue.trade(SOL, "sell", "100", "1");
        passTimeUntil(client, () -> !fills().isEmpty());

        venue.trade(SOL, "sell", "100", "6");

        awaitState(OrderState.FILLED);
        assertThat(fills()).containsExactly(" 4 at ?", "trade-3 6 at 100");
        assertThat(updates).noneMatch(update -> update.order().state() == OrderState.UNKNOWN);
    }

    @Test
    void closingKeepsTheStreamUntilTheOtherConnectionsAreAnswered() {
        Sandbox two = start(market().endpoints(2));
        two.faults().stopEndpoint(1);
        LxClient client = connect(tracking(two)
                .endpoint(two.urls().get(1))
                .requestTimeout(Duration.ofSeconds(30))
                .audit(journal()));
        two.faults().startEndpoint(1);
        passTimeUntil(client, () -> client.poolStatus().active() == 2);
        // The stream is on connection 0, and the order takes the turn after it.
        await().until(() -> {
            drain(client);
            List<String> used = journalled(AuditKind.SEND, AuditField.CONNECTION);
            return used.get(used.size() - 1).equals("0");
        });
        two.quote(SOL, "sell", "100", "10");
        two.faults().holdBefore(PLACE);
        client.placeAsync(NAMED);
        await().until(() -> received(two, PLACE).size() == 1);

        CompletableFuture<Void> closed = CompletableFuture.runAsync(client::close);
        await().until(() -> client.tryGetOrder(A, IGNORE) == SendResult.CLOSED);
        two.faults().releaseHeld();
        closed.join();

        assertThat(fills()).containsExactly("trade-1 10 at 100");
    }

    @Test
    void withoutAStreamFillsAreFoundByAsking() {
        venue.faults().reject("lx_subscribe", -32601, "no such method");
        LxClient client = connect(tracking(venue));
        venue.quote(SOL, "sell", "99", "4");

        client.place(NAMED);
        await().until(() -> fills().size() == 1);
        venue.trade(SOL, "sell", "100", "6");

        passTimeUntil(client, () -> heardState() == OrderState.FILLED);
        assertThat(fills()).containsExactly("trade-1 4 at 99", "trade-2 6 at 100");
        assertThat(heard.errors).extracting(LxException::code).containsExactly(ErrorCode.METHOD_NOT_FOUND);
    }

    @Test
    void closingWaitsForTheFillsThatAReplyToldOf() {
        LxClient client = connect(tracking(venue).requestTimeout(Duration.ofSeconds(30)));
        venue.quote(SOL, "sell", "100", "10");
        venue.faults().mute("orders", true);
        client.place(NAMED);

        CompletableFuture<Void> closed = CompletableFuture.runAsync(client::close);
        await().until(() -> client.tryGetOrder(A, IGNORE) == SendResult.CLOSED);
        venue.faults().mute("orders", false);
        venue.faults().redeliverFills();
        closed.join();

        assertThat(fills()).containsExactly("trade-1 10 at 100");
    }
}

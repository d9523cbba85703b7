package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Balance;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Market;
import io.lxdesk.Order;
import io.lxdesk.OrderDetails;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.RateBudget;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QueriesTest extends TrackingDesk {
    private final Sandbox venue = start(market());

    @Test
    void balancesPositionsAndMarketsAreTyped() {
        LxClient client = connect(to(venue));
        venue.quote(SOL, "buy", "100.5", "4");
        client.place(Order.limit(SOL, Side.SELL, "100", "10"));

        assertThat(client.balances())
                .contains(new Balance(
                        "SOL", new BigDecimal("999999996"), new BigDecimal("999999990"), new BigDecimal("6")));
        assertThat(client.positions()).singleElement().satisfies(position -> {
            assertThat(position.symbol()).isEqualTo(SOL);
            assertThat(position.quantity()).isEqualTo("-4");
            assertThat(position.entryPrice()).hasValue(new BigDecimal("100.5"));
        });
        assertThat(client.markets())
                .filteredOn(market -> market.symbol().equals(SOL))
                .extracting(Market::tickUnits)
                .containsExactly(1_000_000L);
    }

    @Test
    void ordersComeFromEveryPageAndWaitForTheBudgetBetweenThem() {
        LxClient client = connect(to(venue).rateBudget(RateBudget.perSecond(10_000, 1, 100)));
        rest(client, 1100);
        client.place(Order.limit(SOL, Side.SELL, "200", "1"));

        CompletableFuture<List<OrderDetails>> bids =
                client.ordersAsync(OrderFilter.of(SOL).withSide(Side.BUY));
        passTimeUntil(client, bids::isDone);

        assertThat(bids.join()).extracting(OrderDetails::orderId).hasSize(1100).doesNotHaveDuplicates();
        assertThat(received(venue, GET_ORDERS)).hasSize(3);
    }

    @Test
    void ordersThatLeaveTheListBetweenPagesHideNoOthers() {
        LxClient client = connect(to(venue));
        rest(client, 1100);
        venue.faults().withhold(GET_ORDERS);

        CompletableFuture<List<OrderDetails>> open = client.ordersAsync(OrderFilter.ALL, OrderStatus.OPEN);
        await().until(() -> received(venue, GET_ORDERS).size() == 1);
        venue.trade(SOL, "sell", "100", "3000");
        venue.faults().releaseWithheld();

        assertThat(open.join())
                .extracting(OrderDetails::orderId)
                .containsAll(IntStream.rangeClosed(301, 1100)
                        .mapToObj(i -> "ord-" + i)
                        .toList())
                .doesNotHaveDuplicates();
    }

    @Test
    void aFailedPageFailsTheWholeList() {
        LxClient client = connect(to(venue));
        rest(client, 501);
        venue.faults().duplicate(GET_ORDERS);
        venue.faults().reject(GET_ORDERS, -32031, "maintenance");

        assertFails(client.ordersAsync(OrderFilter.ALL), Outcome.REJECTED, ErrorCode.MARKET_CLOSED);
    }

    @Test
    void metricsCanBeReset() {
        LxClient client = connect(to(venue));
        client.place(BID);

        client.resetMetrics();

        assertThat(List.of(
                        client.metrics().messagesSent(),
                        client.metrics().orders(Outcome.ACCEPTED),
                        client.metrics().roundTrip().count()))
                .containsOnly(0L);
        assertThat(client.metrics().openOrders()).isOne();
    }

    private static void rest(LxClient client, int count) {
        for (int left = count; left > 0; left -= 100) {
            client.placeAllAsync(Collections.nCopies(Math.min(left, 100), BID)).forEach(CompletableFuture::join);
        }
    }
}

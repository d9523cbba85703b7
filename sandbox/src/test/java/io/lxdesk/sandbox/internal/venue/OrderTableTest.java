package io.lxdesk.sandbox.internal.venue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

class OrderTableTest {
    private final Exchange exchange = new Exchange(
            List.of(Listing.empty(Market.of("SOL-USD", "1", "1"))), Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
    private final OrderTable orders = exchange.trader().orders();

    @Test
    void openOrdersAreBounded() {
        Order first = bid(TimeInForce.GTC, "");
        for (int count = 1; count < OrderTable.MAX_OPEN; count++) {
            bid(TimeInForce.GTC, "");
        }

        assertThatThrownBy(() -> bid(TimeInForce.GTC, "")).hasMessageContaining("100000 open orders");
        exchange.cancel(first);
        assertThat(bid(TimeInForce.GTC, "").status()).isEqualTo(OrderStatus.OPEN);
    }

    @Test
    void onlyTheOldestFinishedOrderIsForgotten() {
        Order open = bid(TimeInForce.GTC, "open");
        for (int count = 0; count <= OrderTable.MAX_FINISHED; count++) {
            bid(TimeInForce.IOC, "c" + count);
        }

        assertThat(orders.byClientId("open")).contains(open);
        assertThat(orders.byClientId("c0")).isEmpty();
        assertThat(orders.byClientId("c1")).isPresent();
        assertThat(orders.oldestFirst().count()).isEqualTo(OrderTable.MAX_FINISHED + 1);
    }

    private Order bid(TimeInForce timeInForce, String clientOrderId) {
        OrderTerms terms = new OrderTerms(
                "SOL-USD",
                Side.BUY,
                OrderType.LIMIT,
                BigDecimal.ONE,
                BigDecimal.ONE,
                timeInForce,
                false,
                clientOrderId,
                BigDecimal.ZERO,
                0,
                false);
        return exchange.place(exchange.trader(), terms, new Origin(1, ""));
    }
}

package io.lxdesk.cache.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Order;
import io.lxdesk.PresignedOrder;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.Side;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RungIndexTest {
    private record Signed(Order order, long expiryMs, boolean isSpent) implements PresignedOrder {
        @Override
        public SendResult tryFire(ReplyHandler handler) {
            throw new UnsupportedOperationException();
        }

        @Override
        public void discard() {}
    }

    private static Rung signed(Order order) {
        Rung rung = new Rung(order);
        rung.replace(new Signed(order, 1, false));
        return rung;
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 5000})
    void agreesWithAHashMap(int size) {
        Random random = new Random(size);
        // These symbols share a hash code, and so do keys that trade 1 of price for 31 of quantity.
        Supplier<Order> orders = () -> Order.limitUnits(
                random.nextBoolean() ? "Aa" : "BB",
                Side.values()[random.nextInt(2)],
                1 + random.nextInt(60),
                1 + random.nextInt(70));
        Map<Order, Rung> reference = Stream.generate(orders)
                .distinct()
                .limit(size)
                .collect(Collectors.toMap(order -> order, RungIndexTest::signed));
        RungIndex index = new RungIndex(List.copyOf(reference.values()));

        Stream.concat(reference.keySet().stream(), Stream.generate(orders).limit(20_000))
                .forEach(order -> assertThat(
                                index.find(order.symbol(), order.side(), order.priceUnits(), order.quantityUnits()))
                        .isSameAs(reference.containsKey(order) ? reference.get(order).signed : null));
    }

    @Test
    void aNegativePriceDoesNotFindTheOtherSide() {
        RungIndex index = new RungIndex(List.of(signed(Order.limitUnits("A", Side.SELL, 5, 1))));

        assertThat(index.find("A", Side.SELL, 5, 1)).isNotNull();
        assertThat(index.find("A", Side.BUY, -5, 1)).isNull();
    }
}

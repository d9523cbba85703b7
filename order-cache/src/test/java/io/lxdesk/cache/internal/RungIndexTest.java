package io.lxdesk.cache.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Order;
import io.lxdesk.Side;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RungIndexTest {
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
        Map<Order, Rung> reference =
                Stream.generate(orders).distinct().limit(size).collect(Collectors.toMap(order -> order, Rung::new));
        RungIndex index = new RungIndex(List.copyOf(reference.values()));

        Stream.concat(reference.keySet().stream(), Stream.generate(orders).limit(20_000))
                .forEach(order -> assertThat(
                                index.find(order.symbol(), order.side(), order.priceUnits(), order.quantityUnits()))
                        .isSameAs(reference.get(order)));
    }
}

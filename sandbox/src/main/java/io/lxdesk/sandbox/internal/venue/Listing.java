package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** A market and the house's orders that its book opens with. */
public record Listing(Market market, List<OrderTerms> houseOrders) {
    private static final int LEVELS = 10;

    public static Listing empty(Market market) {
        return new Listing(market, List.of());
    }

    public static List<Listing> defaults() {
        return List.of(
                seeded(Market.of("BTC-USD", "0.01", "0.00000001"), "50000", "10", "100"),
                seeded(Market.of("ETH-USD", "0.01", "0.00000001"), "3000", "1", "1000"),
                seeded(Market.of("LUX-USD", "0.0001", "0.00000001"), "1.5", "0.01", "1000000"),
                seeded(Market.of("DOGE-USD", "0.00001", "1"), "0.1", "0.001", "10000000"));
    }

    private static Listing seeded(Market market, String mid, String spacing, String levelSize) {
        List<OrderTerms> orders = new ArrayList<>();
        for (int level = 1; level <= LEVELS; level++) {
            BigDecimal distance = new BigDecimal(spacing).multiply(BigDecimal.valueOf(level));
            orders.add(resting(market, Side.BUY, new BigDecimal(mid).subtract(distance), levelSize));
            orders.add(resting(market, Side.SELL, new BigDecimal(mid).add(distance), levelSize));
        }
        return new Listing(market, List.copyOf(orders));
    }

    private static OrderTerms resting(Market market, Side side, BigDecimal price, String size) {
        return OrderTerms.limit(market.symbol(), side, price, new BigDecimal(size), TimeInForce.GTC);
    }
}

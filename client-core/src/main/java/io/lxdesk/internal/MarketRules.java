package io.lxdesk.internal;

import io.lxdesk.Amounts;
import io.lxdesk.Market;
import io.lxdesk.Order;
import io.lxdesk.spi.Dialect;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules that the dialect and the venue's markets put on an order. Any thread may use it. */
final class MarketRules {
    private final Dialect dialect;
    private final boolean signed;

    // Null until the venue has listed its markets, and so left to the venue if it never does.
    private volatile @Nullable Map<String, Market> markets;

    MarketRules(Dialect dialect, boolean signed) {
        this.signed = signed;
        this.dialect = dialect;
    }

    void update(List<Market> listed) {
        Map<String, Market> bySymbol = new HashMap<>();
        listed.forEach(market -> bySymbol.put(market.symbol(), market));
        markets = bySymbol;
    }

    /** Says which rule the order breaks, or returns null. */
    @Nullable
    String broken(Order order) {
        String unsupported = dialect.unsupported(order, signed);
        Map<String, Market> known = markets;
        if (unsupported != null || known == null) {
            return unsupported;
        }
        Market market = known.get(order.symbol());
        if (market == null) {
            return "the venue has no market " + order.symbol();
        }
        long quantity = order.quantityUnits();
        if (market.tickUnits() > 0 && order.priceUnits() % market.tickUnits() != 0) {
            return describe("price", order.priceUnits(), "is not a multiple of the tick size", market.tickUnits());
        }
        if (order.type().isStop() && market.tickUnits() > 0 && order.stopPriceUnits() % market.tickUnits() != 0) {
            return describe(
                    "stop price", order.stopPriceUnits(), "is not a multiple of the tick size", market.tickUnits());
        }
        if (market.lotUnits() > 0 && quantity % market.lotUnits() != 0) {
            return describe("quantity", quantity, "is not a multiple of the lot size", market.lotUnits());
        }
        if (quantity < market.minQuantityUnits()) {
            return describe("quantity", quantity, "is below the market's minimum", market.minQuantityUnits());
        }
        if (market.maxQuantityUnits() > 0 && quantity > market.maxQuantityUnits()) {
            return describe("quantity", quantity, "is above the market's maximum", market.maxQuantityUnits());
        }
        return null;
    }

    private static String describe(String what, long units, String relation, long ruleUnits) {
        return what + " " + Amounts.format(units) + " " + relation + " " + Amounts.format(ruleUnits);
    }
}

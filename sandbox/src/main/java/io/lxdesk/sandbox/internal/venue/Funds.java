package io.lxdesk.sandbox.internal.venue;

import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One account's exact balances. The locked part backs its resting orders. */
public final class Funds {
    private final Map<String, BigDecimal> totals = new TreeMap<>();
    private final Map<String, BigDecimal> locked = new HashMap<>();

    Funds() {}

    public List<String> assets() {
        return List.copyOf(totals.keySet());
    }

    public BigDecimal total(String asset) {
        return totals.getOrDefault(asset, BigDecimal.ZERO);
    }

    public BigDecimal available(String asset) {
        return total(asset).subtract(locked.getOrDefault(asset, BigDecimal.ZERO));
    }

    void require(String asset, BigDecimal amount) {
        if (available(asset).compareTo(amount) < 0) {
            throw new Refusal(
                    Reason.INSUFFICIENT_FUNDS,
                    "insufficient funds: the order needs %s %s and %s is available"
                            .formatted(Amounts.format(amount), asset, Amounts.format(available(asset))));
        }
    }

    void credit(String asset, BigDecimal amount) {
        totals.merge(asset, amount, BigDecimal::add);
    }

    void pay(Funds payee, String asset, BigDecimal amount) {
        credit(asset, amount.negate());
        payee.credit(asset, amount);
    }

    void lock(String asset, BigDecimal amount) {
        locked.merge(asset, amount, BigDecimal::add);
    }

    void unlock(String asset, BigDecimal amount) {
        lock(asset, amount.negate());
    }
}

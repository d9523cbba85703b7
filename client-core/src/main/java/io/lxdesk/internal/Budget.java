package io.lxdesk.internal;

import io.lxdesk.RateBudget;
import io.lxdesk.spi.Dialect;

/** The client's rate budget: a window for each kind of request. Any thread may use it. */
final class Budget {
    final RateWindow orders;
    final RateWindow account;
    final RateWindow open;

    private final boolean fixed;

    Budget(Settings settings, Dialect dialect) {
        long nowNs = settings.nanoClock.getAsLong();
        this.orders = new RateWindow("orders", nowNs);
        this.account = new RateWindow("account queries", nowNs);
        this.open = new RateWindow("public queries", nowNs);
        this.fixed = settings.rateBudget != null;
        set(settings.rateBudget != null ? settings.rateBudget : dialect.rateBudget());
    }

    void announced(RateBudget budget) {
        if (!fixed) {
            set(budget);
        }
    }

    RateWindow of(Dialect.Effect effect) {
        return switch (effect) {
            case TRADE, CANCEL -> orders;
            case READ -> account;
            case PUBLIC, SESSION -> open;
        };
    }

    private void set(RateBudget budget) {
        orders.setLimit(budget.orders(), budget.window());
        account.setLimit(budget.accountQueries(), budget.window());
        open.setLimit(budget.publicQueries(), budget.window());
    }
}

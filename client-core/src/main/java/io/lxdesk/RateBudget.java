package io.lxdesk;

import io.lxdesk.internal.Require;
import java.time.Duration;

/**
 * How many requests the client may send in any one window, over all its connections. Immutable; any thread may use one.
 *
 * @param orders new orders, amendments and cancels together. A fifth of it, rounded down, is kept for cancels.
 * @param accountQueries queries that need a login
 * @param publicQueries all other queries, and subscriptions
 */
public record RateBudget(int orders, int accountQueries, int publicQueries, Duration window) {
    /** No budget of the client's own. The venue's retry-after is still honoured. */
    public static final RateBudget UNLIMITED = perSecond(Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE);

    public RateBudget {
        Require.range("orders", orders, 1, Integer.MAX_VALUE);
        Require.range("accountQueries", accountQueries, 1, Integer.MAX_VALUE);
        Require.range("publicQueries", publicQueries, 1, Integer.MAX_VALUE);
        Require.duration("window", window);
    }

    public static RateBudget perSecond(int orders, int accountQueries, int publicQueries) {
        return new RateBudget(orders, accountQueries, publicQueries, Duration.ofSeconds(1));
    }
}

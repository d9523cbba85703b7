package io.lxdesk.spi;

import static java.util.Objects.requireNonNull;

import io.lxdesk.Balance;
import io.lxdesk.Cancellation;
import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.Market;
import io.lxdesk.OrderDetails;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderStatus;
import io.lxdesk.Position;
import io.lxdesk.RateBudget;
import io.lxdesk.RawRequest;
import io.lxdesk.Reply;
import java.util.List;
import java.util.Optional;

/** A dialect's requests that are off the order path, and so may allocate. Any thread may call it. */
public interface Queries {
    /** The channel of a market's book. A dialect whose venue names these three otherwise translates both ways. */
    String BOOK = "orderbook";

    String TRADES = "trades";

    /** The channel of the account's orders. */
    String ORDERS = "orders";

    Query<Login> login(Credentials credentials, long nowMs);

    /** What a failed login's error means for these credentials. {@link ErrorCode#INVALID_CREDENTIALS} is final. */
    default ErrorCode loginFailure(Credentials credentials, Reply failure) {
        return requireNonNull(failure.errorCode());
    }

    Query<List<Market>> markets();

    Query<List<Balance>> balances();

    Query<List<Position>> positions();

    /** One order, with its fills. */
    Query<OrderDetails> order(OrderRef order);

    /**
     * As many orders as the venue gives at once. With no statuses it lists all, and it may ignore the filter's side.
     */
    Query<Page> orders(OrderFilter filter, List<OrderStatus> statuses, int offset);

    Query<Cancellation> cancelAll(OrderFilter filter);

    /**
     * Starts a stream, with a snapshot if it has one.
     *
     * @param symbol empty for all markets
     * @param depth the fewest levels that a book must have; zero for other channels
     * @throws IllegalArgumentException if the venue has no book so deep
     */
    RawRequest subscribe(String channel, String symbol, int depth);

    RawRequest unsubscribe(String channel, String symbol);

    /**
     * What a login gave.
     *
     * @param sessionId empty if there is none
     * @param rateBudget the account's limits, if the venue announced them
     */
    record Login(String sessionId, Optional<RateBudget> rateBudget) {}

    /** Part of a list of orders. */
    record Page(List<OrderDetails> orders, boolean hasMore) {}
}

package io.lxdesk;

import io.lxdesk.internal.Settings;
import io.lxdesk.spi.Metered;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Function;

/**
 * A pool of connections to one venue, with the order path in front: market rules, policy, approvals, signature and
 * audit. Make one with {@link #builder()}, share it, and close it.
 *
 * <p>Any thread may call any method, unless the method says otherwise. A request comes in up to three forms:
 *
 * <ul>
 * <li>{@code try…} takes a callback and allocates nothing, unless the order has to be approved or signed, or the
 * credentials sign each request.
 * <li>{@code …Async} returns a future that fails with {@link LxException}. It is completed on an I/O thread, so
 * stages that block need an executor of their own. Cancelling it does not cancel the request.
 * <li>The plain name blocks and throws {@link LxException}. An interrupt does not end the wait, because the outcome
 * would be lost; the timeouts do. On one of the client's threads, or in a callback, it throws {@link
 * IllegalStateException} and sends nothing.
 * </ul>
 *
 * <p>Orders that are signed or approved on the way can overtake each other. The client implements this interface;
 * later releases may add methods.
 */
public interface LxClient extends Metered, AutoCloseable {
    static ClientBuilder builder() {
        return new ClientBuilder(new Settings());
    }

    /** What the client can do in its dialect. */
    Set<Capability> capabilities();

    SendResult tryPlace(Order order, ReplyHandler handler);

    CompletableFuture<OrderAck> placeAsync(Order order);

    OrderAck place(Order order);

    /**
     * Places up to {@link Presigner#MAX_BATCH} orders with one request to the approvers and one to the wallet. It is
     * not atomic: each order is judged, in turn, and ends by itself.
     *
     * @return a future for each order, in order
     */
    List<CompletableFuture<OrderAck>> placeAllAsync(List<Order> orders);

    /**
     * Changes a tracked order, which passes the policy, the approvers and the wallet again with its new terms. One
     * amendment of an order may be pending at a time. This allocates.
     */
    SendResult tryAmend(Amendment amendment, ReplyHandler handler);

    CompletableFuture<OrderAck> amendAsync(Amendment amendment);

    OrderAck amend(Amendment amendment);

    /**
     * Cancels pass whatever the state of the policy, the journal and the rate budget, have request slots of their own,
     * and never overtake their order. One whose outcome is unknown, that is rate limited, or that finds no order yet,
     * is repeated by the client until the order is finished.
     */
    SendResult tryCancel(OrderRef order, ReplyHandler handler);

    CompletableFuture<OrderAck> cancelAsync(OrderRef order);

    OrderAck cancel(OrderRef order);

    /** Cancels the account's orders at the venue, and this client's that are on their way or still waiting. */
    CompletableFuture<Cancellation> cancelAllAsync(OrderFilter filter);

    Cancellation cancelAll(OrderFilter filter);

    /**
     * Takes funds out of the venue, if the gate allows it and its approvers agree. It yields the amount moved, which
     * may be less than was asked. One whose outcome is unknown is never sent to be executed again; listeners and the
     * journal are told how it ended.
     */
    CompletableFuture<BigDecimal> withdrawAsync(Withdrawal withdrawal);

    BigDecimal withdraw(Withdrawal withdrawal);

    /** What the client knows of one of its orders, without asking the venue. The last 1,024 finished ones are held. */
    Optional<TrackedOrder> trackedOrder(OrderRef order);

    /**
     * This client's orders that are not finished, in no particular order, without asking the venue. One that has no
     * client order id until it is approved or signed is left out till then; {@link #cancelAll} reaches it.
     */
    List<TrackedOrder> openOrders();

    SendResult tryGetOrder(OrderRef order, ReplyHandler handler);

    CompletableFuture<OrderAck> getOrderAsync(OrderRef order);

    /**
     * Asks the venue about an order. {@link ErrorCode#ORDER_NOT_FOUND}
     * does not prove that the order will never arrive.
     */
    OrderAck getOrder(OrderRef order);

    CompletableFuture<List<OrderDetails>> ordersAsync(OrderFilter filter, OrderStatus... statuses);

    /** The account's orders at the venue that have one of these statuses, or any if none is given, from all pages. */
    List<OrderDetails> orders(OrderFilter filter, OrderStatus... statuses);

    CompletableFuture<List<Balance>> balancesAsync();

    List<Balance> balances();

    CompletableFuture<List<Position>> positionsAsync();

    List<Position> positions();

    CompletableFuture<List<Market>> marketsAsync();

    /** Asks the venue for its markets, whose rules then apply to new orders. */
    List<Market> markets();

    CompletableFuture<Subscription> subscribeAsync(Topic... topics);

    /**
     * Subscribes to all of the topics or to none. It waits for the venue to agree, for the connect timeout at most, and
     * listeners may be called before it returns. The subscription then outlives connections, until it is closed.
     */
    Subscription subscribe(Topic... topics);

    /** A copy of a book that is subscribed to; empty for any other. Check its state before using it. */
    Optional<OrderBook> book(String symbol);

    /**
     * The topic of {@link Topic#trades} for subscribers that are called on the executor, and so may block. One that
     * falls 8,192 items behind gets {@link ErrorCode#BACK_PRESSURE} and nothing more. Closing the client completes it.
     */
    Flow.Publisher<Trade> trades(String symbol, Executor executor);

    /** The topic of {@link Topic#orders}, as in {@link #trades}. */
    Flow.Publisher<OrderUpdate> orderUpdates(Executor executor);

    /**
     * Logs every live connection in again with new credentials of the same account, and keeps its subscriptions. If the
     * venue refuses them, the future fails and the old ones stay in force, as they do while another rotation is
     * pending. With no live connection they are taken on trust, and connections that had been given up are tried again.
     *
     * @throws IllegalStateException if the client was built without credentials
     */
    CompletableFuture<Void> rotateCredentials(Credentials credentials);

    /** With a policy in force, only methods that the dialect knows to read or to cancel are let through. */
    SendResult tryRequest(RawRequest request, ReplyHandler handler);

    /** Yields the result as JSON text. */
    CompletableFuture<String> requestAsync(RawRequest request);

    /** Yields what the reader makes of the result. It runs on an I/O thread, and must not keep the buffer. */
    <T> CompletableFuture<T> requestAsync(RawRequest request, Function<ByteBuffer, T> reader);

    /** Returns the result as JSON text. */
    String request(RawRequest request);

    /** Returns the result as JSON text. */
    default String request(String method, Map<String, ?> params) {
        return request(RawRequest.of(method, params));
    }

    /**
     * Sends a raw message that is never answered, so nothing says whether it arrived. The policy sees it as a request.
     */
    SendResult tryNotify(RawRequest message);

    /** Says which rule of the dialect or of the market an order breaks, if any. Sends and records nothing. */
    Optional<String> checkMarketRules(Order order);

    /**
     * Returns a new presigner with its own cap.
     *
     * @throws IllegalStateException if the client has no wallet
     */
    Presigner presigner(BigDecimal maxOutstandingValue);

    /**
     * In caller-driven mode, does the I/O that is ready and runs the callbacks, without waiting. Only the thread that
     * connected may call it, and not from a callback. Timeouts, heartbeats and reconnection happen only here.
     *
     * @return how much work was done; zero if there was none
     */
    int poll();

    /** Takes effect from the next request. */
    void setRouting(Routing routing);

    PoolStatus poolStatus();

    Metrics metrics();

    /** Starts the counters and the latencies of {@link #metrics} over. What {@link #report} gives never falls. */
    void resetMetrics();

    /** The wall clock that signatures expire by. */
    InstantSource clock();

    /**
     * Stops taking requests, gives those already sent up to the request timeout to be answered, ends every pending
     * call, and stops the client's threads. It waits for all that, except in a callback or, in caller-driven mode, on
     * another thread than the one that polls. The wallet, gate and journal stay open. Closing twice is harmless.
     */
    @Override
    void close();
}

package io.lxdesk;

import io.lxdesk.internal.Settings;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A pool of connections to one venue, with the order path in front: market rules, policy, approvals, signature and
 * audit. Make one with {@link #builder()}, share it, and close it.
 *
 * <p>Any thread may call any method, unless the method says otherwise. Each request comes in three forms:
 *
 * <ul>
 *   <li>{@code try…} takes a callback and allocates nothing, unless the order has to be approved or signed.
 *   <li>{@code …Async} returns a future that fails with {@link LxException}. It is completed on an I/O thread, so
 *       stages that block need an executor of their own. Cancelling it does not cancel the request.
 *   <li>The plain name blocks and throws {@link LxException}. An interrupt does not end the wait, because the outcome
 *       would be lost; the timeouts do. On one of the client's threads, or in a callback, it throws {@link
 *       IllegalStateException} and sends nothing.
 * </ul>
 *
 * <p>Orders that are signed or approved on the way can overtake each other. The client implements this interface;
 * later releases may add methods.
 */
public interface LxClient extends AutoCloseable {
    static ClientBuilder builder() {
        return new ClientBuilder(new Settings());
    }

    SendResult tryPlace(Order order, ReplyHandler handler);

    CompletableFuture<OrderAck> placeAsync(Order order);

    OrderAck place(Order order);

    /** Cancels pass whatever the state of the policy and the journal, and have request slots of their own. */
    SendResult tryCancel(OrderRef order, ReplyHandler handler);

    CompletableFuture<OrderAck> cancelAsync(OrderRef order);

    OrderAck cancel(OrderRef order);

    SendResult tryGetOrder(OrderRef order, ReplyHandler handler);

    CompletableFuture<OrderAck> getOrderAsync(OrderRef order);

    /**
     * Asks the venue about an order, which is how an unknown outcome is resolved. {@link ErrorCode#ORDER_NOT_FOUND}
     * does not prove that the order will never arrive.
     */
    OrderAck getOrder(OrderRef order);

    /** With a policy in force, only methods that the dialect knows to read or to cancel are let through. */
    SendResult tryRequest(RawRequest request, ReplyHandler handler);

    /** Yields the result as JSON text. */
    CompletableFuture<String> requestAsync(RawRequest request);

    /** Returns the result as JSON text. */
    String request(RawRequest request);

    /** Returns the result as JSON text. */
    default String request(String method, Map<String, ?> params) {
        return request(RawRequest.of(method, params));
    }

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

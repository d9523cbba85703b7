package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.Amounts;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Metrics;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.Outcome;
import io.lxdesk.PoolStatus;
import io.lxdesk.Presigner;
import io.lxdesk.RawRequest;
import io.lxdesk.Reply;
import io.lxdesk.ReplyHandler;
import io.lxdesk.Routing;
import io.lxdesk.SendResult;
import java.math.BigDecimal;
import java.time.InstantSource;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.Supplier;

/** The public fronts on the order path: callbacks, futures and blocking calls. */
public final class Client implements LxClient {
    private final Parts parts;
    private final Pool pool;
    private final OrderPath orders;
    private final RequestPath requests;
    private final IoLoop loop;

    private Client(Settings settings) {
        this.parts = new Parts(settings);
        this.pool = new Pool(parts);
        this.orders = new OrderPath(parts, pool);
        this.requests = new RequestPath(parts, pool);
        this.loop = pool.firstLoop();
    }

    public static LxClient connect(Settings settings) {
        Client client = new Client(settings);
        try {
            client.block(client.pool::start);
            return client;
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    @Override
    public SendResult tryPlace(Order order, ReplyHandler handler) {
        return orders.place(order, handler);
    }

    @Override
    public CompletableFuture<OrderAck> placeAsync(Order order) {
        return future(handler -> tryPlace(order, handler), Reply::toAck);
    }

    @Override
    public OrderAck place(Order order) {
        return block(() -> placeAsync(order));
    }

    @Override
    public SendResult tryCancel(OrderRef order, ReplyHandler handler) {
        return requests.about(Operation.CANCEL, order, handler);
    }

    @Override
    public CompletableFuture<OrderAck> cancelAsync(OrderRef order) {
        return future(handler -> tryCancel(order, handler), Reply::toAck);
    }

    @Override
    public OrderAck cancel(OrderRef order) {
        return block(() -> cancelAsync(order));
    }

    @Override
    public SendResult tryGetOrder(OrderRef order, ReplyHandler handler) {
        return requests.about(Operation.GET_ORDER, order, handler);
    }

    @Override
    public CompletableFuture<OrderAck> getOrderAsync(OrderRef order) {
        return future(handler -> tryGetOrder(order, handler), Reply::toAck);
    }

    @Override
    public OrderAck getOrder(OrderRef order) {
        return block(() -> getOrderAsync(order));
    }

    @Override
    public SendResult tryRequest(RawRequest request, ReplyHandler handler) {
        return requests.raw(request, handler);
    }

    @Override
    public CompletableFuture<String> requestAsync(RawRequest request) {
        return future(
                handler -> tryRequest(request, handler),
                reply -> UTF_8.decode(reply.payload()).toString());
    }

    @Override
    public String request(RawRequest request) {
        return block(() -> requestAsync(request));
    }

    @Override
    public Optional<String> checkMarketRules(Order order) {
        return Optional.ofNullable(parts.gatekeeper.marketRules.broken(order));
    }

    @Override
    public Presigner presigner(BigDecimal maxOutstandingValue) {
        if (!parts.authorizer.signs()) {
            throw new IllegalStateException("pre-signing needs a client with a wallet");
        }
        if (maxOutstandingValue.signum() <= 0) {
            throw new IllegalArgumentException("maxOutstandingValue must be above zero");
        }
        return new CappedPresigner(parts, orders, Amounts.toUnits(maxOutstandingValue));
    }

    @Override
    public int poll() {
        if (!loop.isDrivenByCaller() || loop.isPolling()) {
            throw new IllegalStateException(
                    "poll is for the thread that connected a callerDriven client, outside its callbacks");
        }
        int work = loop.poll(false);
        if (pool.isClosed()) {
            close();
        }
        return work;
    }

    @Override
    public void setRouting(Routing routing) {
        pool.setRouting(routing);
    }

    @Override
    public PoolStatus poolStatus() {
        return pool.status();
    }

    @Override
    public Metrics metrics() {
        return parts.meters.snapshot(pool.status());
    }

    @Override
    public InstantSource clock() {
        return parts.settings.wallClock;
    }

    @Override
    public void close() {
        pool.close();
        if (inCallback()) {
            return;
        }
        while (loop.isDrivenByCaller() && !loop.events.isTerminated()) {
            loop.poll(true);
        }
        parts.threads.join(parts.settings.requestTimeout.toMillis());
    }

    private boolean inCallback() {
        return ClientThread.isCurrent() || (loop.isDrivenByCaller() && loop.isPolling());
    }

    private static <T> CompletableFuture<T> future(Function<ReplyHandler, SendResult> send, Function<Reply, T> copy) {
        CompletableFuture<T> future = new CompletableFuture<>();
        SendResult result = send.apply(reply -> {
            if (reply.outcome() == Outcome.ACCEPTED) {
                future.complete(copy.apply(reply));
            } else {
                future.completeExceptionally(new LxException(reply));
            }
        });
        if (!result.isTaken()) {
            future.completeExceptionally(result.toException());
        }
        return future;
    }

    private <T> T block(Supplier<CompletableFuture<T>> start) {
        if (inCallback()) {
            throw new IllegalStateException(
                    "a blocking call would stall the client's thread; use the Async or try form");
        }
        CompletableFuture<T> future = start.get();
        while (loop.isDrivenByCaller() && !future.isDone() && !loop.events.isTerminated()) {
            loop.poll(true);
        }
        try {
            return future.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof LxException failure) {
                // The trace that it was made with shows only the I/O thread.
                failure.fillInStackTrace();
                throw failure;
            }
            throw e;
        }
    }
}

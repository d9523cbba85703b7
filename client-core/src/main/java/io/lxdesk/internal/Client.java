package io.lxdesk.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.lxdesk.Amendment;
import io.lxdesk.Amounts;
import io.lxdesk.Balance;
import io.lxdesk.Cancellation;
import io.lxdesk.Capability;
import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Market;
import io.lxdesk.Metrics;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderBook;
import io.lxdesk.OrderDetails;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderStatus;
import io.lxdesk.OrderUpdate;
import io.lxdesk.PoolStatus;
import io.lxdesk.Position;
import io.lxdesk.Presigner;
import io.lxdesk.RawRequest;
import io.lxdesk.Reply;
import io.lxdesk.ReplyHandler;
import io.lxdesk.Routing;
import io.lxdesk.SendResult;
import io.lxdesk.Subscription;
import io.lxdesk.Topic;
import io.lxdesk.TrackedOrder;
import io.lxdesk.Trade;
import io.lxdesk.Withdrawal;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Queries;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.Function;
import java.util.function.Supplier;

/** The public fronts on the order path: callbacks, futures and blocking calls. */
public final class Client implements LxClient {
    private final Parts parts;
    private final Pool pool;
    private final OrderPath orders;
    private final RequestPath requests;
    private final CancelPath cancels;
    private final CancelAll cancelAll;
    private final Asker asker;
    private final Accounts accounts;
    private final Reconciler reconciler;
    private final CancelRepeater repeater;
    private final KillSwitch killSwitch;
    private final FlowViews flows;
    private final IoLoop loop;
    private final Runnable releaseName;

    private Client(Parts parts, Runnable releaseName) {
        this.parts = parts;
        this.releaseName = releaseName;
        this.pool = new Pool(parts);
        this.orders = new OrderPath(parts, pool);
        this.requests = new RequestPath(parts, pool);
        this.asker = new Asker(parts, pool, requests);
        this.accounts = new Accounts(parts, pool, asker);
        this.cancels = new CancelPath(parts, pool, requests, accounts.cancels);
        this.cancelAll = new CancelAll(parts, pool, requests, asker, cancels);
        this.killSwitch = new KillSwitch(parts, pool, cancelAll);
        this.reconciler = new Reconciler(parts, asker);
        this.repeater = new CancelRepeater(parts, cancels);
        this.flows = new FlowViews(parts.feeds);
        this.loop = pool.firstLoop();
    }

    public static LxClient connect(Settings settings) {
        Runnable releaseName = Replay.claimName(settings);
        Client client;
        try {
            Parts parts = new Parts(settings);
            Replay.run(parts);
            parts.gatekeeper.restored();
            client = new Client(parts, releaseName);
        } catch (RuntimeException e) {
            releaseName.run();
            throw e;
        }
        try {
            client.block(() -> client.pool
                    .start(client::tick)
                    .thenCompose(started -> client.accounts.started)
                    .thenCompose(started -> client.reconciler.caughtUp));
            return client;
        } catch (RuntimeException e) {
            client.close();
            throw e;
        }
    }

    private void tick(long nowNs) {
        reconciler.checkCaughtUp(nowNs, !pool.hasStarted());
        killSwitch.tick(nowNs);
        // Cancels first, so that an order whose cancel was waiting for its reply is not sent again to be executed.
        cancels.tick();
        accounts.tick(nowNs);
        if (pool.hasRoom()) {
            repeater.tick(nowNs);
        }
        if (pool.hasRoomToRead()) {
            reconciler.tick(nowNs);
        }
        parts.listeners.flush();
    }

    @Override
    public Set<Capability> capabilities() {
        return parts.abilities.offered;
    }

    @Override
    public SendResult tryPlace(Order order, ReplyHandler handler) {
        return orders.place(order, handler, null);
    }

    @Override
    public CompletableFuture<OrderAck> placeAsync(Order order) {
        return Futures.of(handler -> tryPlace(order, handler), Reply::toAck);
    }

    @Override
    public OrderAck place(Order order) {
        return block(() -> placeAsync(order));
    }

    @Override
    public List<CompletableFuture<OrderAck>> placeAllAsync(List<Order> batch) {
        Require.range("the number of orders", batch.size(), 0, Presigner.MAX_BATCH);
        List<Ticket> tickets = new ArrayList<>();
        List<CompletableFuture<OrderAck>> results = new ArrayList<>();
        for (Order order : List.copyOf(batch)) {
            results.add(Futures.of(handler -> orders.place(order, handler, tickets), Reply::toAck));
        }
        orders.authorize(tickets);
        return results;
    }

    @Override
    public SendResult tryAmend(Amendment amendment, ReplyHandler handler) {
        return orders.amend(amendment, handler);
    }

    @Override
    public CompletableFuture<OrderAck> amendAsync(Amendment amendment) {
        return Futures.of(handler -> tryAmend(amendment, handler), Reply::toAck);
    }

    @Override
    public OrderAck amend(Amendment amendment) {
        return block(() -> amendAsync(amendment));
    }

    @Override
    public SendResult tryCancel(OrderRef order, ReplyHandler handler) {
        return cancels.cancel(order, handler);
    }

    @Override
    public CompletableFuture<OrderAck> cancelAsync(OrderRef order) {
        return Futures.of(handler -> tryCancel(order, handler), Reply::toAck);
    }

    @Override
    public OrderAck cancel(OrderRef order) {
        return block(() -> cancelAsync(order));
    }

    @Override
    public CompletableFuture<Cancellation> cancelAllAsync(OrderFilter filter) {
        return cancelAll.run(requireNonNull(filter));
    }

    @Override
    public Cancellation cancelAll(OrderFilter filter) {
        return block(() -> cancelAllAsync(filter));
    }

    @Override
    public CompletableFuture<BigDecimal> withdrawAsync(Withdrawal withdrawal) {
        return Futures.of(
                handler -> accounts.withdrawals.withdraw(requireNonNull(withdrawal), handler),
                reply -> Amounts.toDecimal(reply.filledUnits()));
    }

    @Override
    public BigDecimal withdraw(Withdrawal withdrawal) {
        return block(() -> withdrawAsync(withdrawal));
    }

    @Override
    public Optional<TrackedOrder> trackedOrder(OrderRef order) {
        return parts.tracker.find(order);
    }

    @Override
    public List<TrackedOrder> openOrders() {
        return parts.tracker.open();
    }

    @Override
    public SendResult tryGetOrder(OrderRef order, ReplyHandler handler) {
        return requests.getOrder(order, handler);
    }

    @Override
    public CompletableFuture<OrderAck> getOrderAsync(OrderRef order) {
        return Futures.of(handler -> tryGetOrder(order, handler), Reply::toAck);
    }

    @Override
    public OrderAck getOrder(OrderRef order) {
        return block(() -> getOrderAsync(order));
    }

    @Override
    public CompletableFuture<List<OrderDetails>> ordersAsync(OrderFilter filter, OrderStatus... statuses) {
        return asker.orders(filter, List.of(statuses), false);
    }

    @Override
    public List<OrderDetails> orders(OrderFilter filter, OrderStatus... statuses) {
        return block(() -> ordersAsync(filter, statuses));
    }

    @Override
    public CompletableFuture<List<Balance>> balancesAsync() {
        return asker.ask(Capability.BALANCES, Queries::balances, false);
    }

    @Override
    public List<Balance> balances() {
        return block(this::balancesAsync);
    }

    @Override
    public CompletableFuture<List<Position>> positionsAsync() {
        return asker.ask(Capability.POSITIONS, Queries::positions, false);
    }

    @Override
    public List<Position> positions() {
        return block(this::positionsAsync);
    }

    @Override
    public CompletableFuture<List<Market>> marketsAsync() {
        return Futures.unwrapped(
                asker.ask(Capability.MARKETS, Queries::markets, false).thenApply(markets -> {
                    parts.gatekeeper.marketRules.update(markets);
                    return markets;
                }));
    }

    @Override
    public List<Market> markets() {
        return block(this::marketsAsync);
    }

    @Override
    public CompletableFuture<Subscription> subscribeAsync(Topic... topics) {
        return parts.feeds.subscribe(List.of(topics));
    }

    @Override
    public Subscription subscribe(Topic... topics) {
        return block(() -> subscribeAsync(topics));
    }

    @Override
    public Optional<OrderBook> book(String symbol) {
        return parts.feeds.book(symbol);
    }

    @Override
    public Flow.Publisher<Trade> trades(String symbol, Executor executor) {
        return flows.of(listener -> Topic.trades(symbol, listener), executor);
    }

    @Override
    public Flow.Publisher<OrderUpdate> orderUpdates(Executor executor) {
        return flows.of(Topic::orders, executor);
    }

    @Override
    public CompletableFuture<Void> rotateCredentials(Credentials credentials) {
        // The pool's size and the check for clear text both depend on whether there are any.
        if (parts.settings.credentials == null) {
            throw new IllegalStateException("a client that was built without credentials has none to rotate");
        }
        Capability login = Abilities.toLogIn(requireNonNull(credentials));
        return parts.abilities.has(login) ? pool.rotate(credentials) : parts.abilities.failure(login);
    }

    @Override
    public SendResult tryRequest(RawRequest request, ReplyHandler handler) {
        return requests.raw(Operation.REQUEST, request, handler);
    }

    @Override
    public CompletableFuture<String> requestAsync(RawRequest request) {
        return requestAsync(request, result -> UTF_8.decode(result).toString());
    }

    @Override
    public <T> CompletableFuture<T> requestAsync(RawRequest request, Function<ByteBuffer, T> reader) {
        return Futures.of(handler -> tryRequest(request, handler), reply -> reader.apply(reply.payload()));
    }

    @Override
    public SendResult tryNotify(RawRequest message) {
        return parts.abilities.has(Capability.NOTIFICATIONS)
                ? requests.raw(Operation.NOTIFY, message, Call.NO_HANDLER)
                : parts.abilities.refusal(Capability.NOTIFICATIONS);
    }

    @Override
    public String request(RawRequest request) {
        return block(() -> requestAsync(request));
    }

    @Override
    public Optional<String> checkMarketRules(Order order) {
        return Optional.ofNullable(parts.abilities.lackedFor(order))
                .map(parts.abilities::describeLack)
                .or(() -> Optional.ofNullable(parts.gatekeeper.marketRules.broken(order)));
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
        return parts.meters.snapshot(parts.tracker.openCount(), parts.tracker.unknownCount());
    }

    @Override
    public void report(MeterSink sink) {
        ClientReport.give(parts, pool.status(), sink);
    }

    @Override
    public void resetMetrics() {
        parts.meters.reset();
    }

    @Override
    public InstantSource clock() {
        return parts.settings.wallClock;
    }

    @Override
    public void close() {
        // First, or each signature that fails as closed would start the next from inside its own failure.
        accounts.close();
        pool.close(() -> {
            cancels.tick();
            releaseName.run();
            flows.close();
            reconciler.caughtUp.complete(reconciler);
        });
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

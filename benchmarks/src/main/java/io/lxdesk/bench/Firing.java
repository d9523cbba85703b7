package io.lxdesk.bench;

import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.TimeInForce;
import io.lxdesk.cache.Ladder;
import io.lxdesk.cache.OrderCache;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.ws.JsonRpcDialect;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** The time and the heap that firing a cached order takes. Each is fired once the last has been acknowledged. */
final class Firing {
    private static final int LEVELS = 1000;
    private static final com.sun.management.ThreadMXBean THREADS =
            (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();

    private final Histogram untilWrite = new Histogram(TimeUnit.MINUTES.toNanos(1), 3);
    private final Histogram withWrite = new Histogram(TimeUnit.MINUTES.toNanos(1), 3);
    private final StampedTransport transport = new StampedTransport();
    private long acknowledged;
    private long allocatedBytes;

    private Firing() {}

    static void measure(URI url, Budget budget, Path scratch, Figures figures) {
        System.err.println("Timing cached orders");
        Firing run = new Firing();
        Path home = scratch.resolve("firing");
        Ladder ladder =
                Ladder.around("BTC-USD", "100", "0.01", LEVELS / 2, "0.001").withTimeInForce(TimeInForce.IOC);
        try (Ours ours = new Ours(
                        url,
                        home,
                        Ours.Mode.CALLER_DRIVEN,
                        builder -> builder.transport(run.transport)
                                .dialect(JsonRpcDialect.signing(Signing.SCHEME))
                                .wallet(LocalKeyWallet.generate(), home.resolve("nonces")));
                // Priming is not part of the figure, so it happens between rounds and not beside them.
                OrderCache cache = OrderCache.builder(ours.client, new BigDecimal("1000000"))
                        .refillInterval(Duration.ofDays(1))
                        .build()) {
            // Nearly all of this time goes on signing, and the compiler needs tens of thousands of fired orders.
            run.fireFor(budget.slice().multipliedBy(18L * budget.warmUpRounds()), ours, cache, ladder);
            run.untilWrite.reset();
            run.withWrite.reset();
            run.allocatedBytes = 0;
            run.fireFor(budget.slice().multipliedBy(5L * budget.rounds()), ours, cache, ladder);
        }
        figures.put("fire_p50_ns", (double) run.untilWrite.getValueAtPercentile(50));
        figures.put("fire_p99_ns", (double) run.untilWrite.getValueAtPercentile(99));
        figures.put("fire_with_write_p50_ns", (double) run.withWrite.getValueAtPercentile(50));
        figures.put("fire_bytes_per_order", (double) run.allocatedBytes / run.untilWrite.getTotalCount());
        figures.put("fire_orders", (double) run.untilWrite.getTotalCount());
    }

    private void fireFor(Duration time, Ours ours, OrderCache cache, Ladder ladder) {
        long untilNs = System.nanoTime() + time.toNanos();
        Order[] orders = ladder.orders().toArray(Order[]::new);
        ReplyHandler handler = ours.handlerFor(() -> acknowledged++);
        do {
            cache.prime(ladder).join();
            long[] threads = Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.equals(Thread.currentThread())
                            || thread.getName().startsWith("lxdesk-"))
                    .mapToLong(Thread::getId)
                    .toArray();
            long before = allocated(threads);
            for (Order order : orders) {
                fire(ours.client, cache, order, handler);
            }
            allocatedBytes += allocated(threads) - before;
        } while (System.nanoTime() - untilNs < 0);
    }

    private void fire(LxClient client, OrderCache cache, Order order, ReplyHandler handler) {
        long expected = acknowledged + 1;
        long startNs = System.nanoTime();
        SendResult result =
                cache.tryFire(order.symbol(), order.side(), order.priceUnits(), order.quantityUnits(), handler);
        long endNs = System.nanoTime();
        Ours.requireTaken(result);
        untilWrite.recordValue(transport.framedNs - startNs);
        withWrite.recordValue(endNs - startNs);
        while (acknowledged < expected) {
            if (client.poll() == 0 && System.nanoTime() - endNs > TimeUnit.SECONDS.toNanos(30)) {
                throw new IllegalStateException("a fired order was not acknowledged");
            }
        }
    }

    private static long allocated(long[] threads) {
        long total = 0;
        for (long thread : threads) {
            total += THREADS.getThreadAllocatedBytes(thread);
        }
        return total;
    }
}

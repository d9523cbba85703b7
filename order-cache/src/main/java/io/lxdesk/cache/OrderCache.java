package io.lxdesk.cache;

import io.lxdesk.Amounts;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.PresignedOrder;
import io.lxdesk.Presigner;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.Side;
import io.lxdesk.cache.internal.Pace;
import io.lxdesk.cache.internal.Refiller;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.LongAdder;

/**
 * Keeps ladders of signed orders ready, so that firing one costs no signature. Each signed order fires once. A thread
 * of the cache's own replaces those that were fired or are about to expire, and each replacement is judged and
 * approved afresh.
 *
 * <p>Any thread may call it, and only {@link #close()} blocks. Its futures are completed on the cache's thread. With a
 * caller-driven client, keep polling while waiting for them: that is what enforces the signing timeout.
 */
public final class OrderCache implements Metered, AutoCloseable {
    private final Presigner presigner;
    private final Refiller refiller;
    private final LongAdder hits = new LongAdder();
    private final LongAdder misses = new LongAdder();

    private OrderCache(Builder builder) {
        this.presigner = builder.client.presigner(builder.maxOutstandingValue);
        this.refiller = new Refiller(
                presigner, builder.client.clock(), Amounts.toUnits(builder.maxOutstandingValue), builder.pace);
    }

    /**
     * Starts the settings of a cache for a client with a wallet.
     *
     * @param maxOutstandingValue the cap on price times quantity over all orders that are signed and not fired. Whoever
     *     reads this process's memory can send those, so this is what such a theft could trade.
     */
    public static Builder builder(LxClient client, BigDecimal maxOutstandingValue) {
        return new Builder(client, maxOutstandingValue, Pace.DEFAULT);
    }

    /**
     * Signs a ladder and keeps it signed. It takes the place of the orders cached for the same symbol and quantity on
     * the sides that it has, so priming a moved ladder re-centres it: rungs in both keep their signatures, and those
     * left behind are erased.
     *
     * @return completes once each rung has been signed or has left the cache, or else fails with the first {@link
     *     LxException}. Failed rungs are tried again with backoff, but those that approvers refused wait for the next
     *     call.
     */
    public CompletableFuture<Void> prime(Ladder ladder) {
        return refiller.prime(ladder.orders());
    }

    /** Erases the orders cached for the ladder's symbol, quantity and sides, wherever they are centred now. */
    public CompletableFuture<Void> remove(Ladder ladder) {
        return refiller.remove(ladder.orders());
    }

    /**
     * Sends the signed order with this key, if the current policy, its daily limit and its halt state allow. It takes
     * no lock of the cache's and allocates nothing for a hit or a miss.
     *
     * @return {@link SendResult#MISS} if there is no such order right now. After any other refusal the order stays.
     */
    public SendResult tryFire(String symbol, Side side, long priceUnits, long quantityUnits, ReplyHandler handler) {
        PresignedOrder order = refiller.find(symbol, side, priceUnits, quantityUnits);
        SendResult result = order == null ? SendResult.MISS : order.tryFire(handler);
        if (result.isTaken()) {
            hits.increment();
            refiller.noteFired();
        } else if (result.code() == ErrorCode.NOT_PRESIGNED) {
            misses.increment();
        }
        return result;
    }

    /** Counts the rungs, so it is not for a hot path. */
    public Stats stats() {
        return new Stats(
                hits.sum(),
                misses.sum(),
                refiller.countReady(),
                Amounts.toDecimal(presigner.outstandingUnits()),
                refiller.failures());
    }

    @Override
    public void report(MeterSink sink) {
        sink.counter("lxdesk_cache_hits_total", "Pre-signed orders fired.", hits.sum());
        sink.counter("lxdesk_cache_misses_total", "Attempts to fire an order that was not ready.", misses.sum());
        sink.counter("lxdesk_cache_signing_failures_total", "Failed attempts to sign a rung.", refiller.failures());
        sink.gauge("lxdesk_cache_ready_orders", "Orders signed, unexpired and not fired.", refiller.countReady());
        sink.gauge(
                "lxdesk_cache_outstanding_value",
                "Price times quantity over the orders that are signed and not fired.",
                presigner.outstandingUnits() / (double) Amounts.ONE);
    }

    /** Erases every signed order and stops the cache's thread. The client stays open. Closing twice is harmless. */
    @Override
    public void close() {
        refiller.close();
    }

    /**
     * The cache at one moment.
     *
     * @param ready orders that are signed, unexpired and not fired
     * @param failures attempts to sign a rung that failed; the journal has the reasons
     */
    public record Stats(long hits, long misses, int ready, BigDecimal outstandingValue, long failures) {}

    /** The settings of a cache. Immutable: each setter returns a new builder, so any thread may use one. */
    public static final class Builder {
        private final LxClient client;
        private final BigDecimal maxOutstandingValue;
        private final Pace pace;

        private Builder(LxClient client, BigDecimal maxOutstandingValue, Pace pace) {
            this.client = client;
            this.maxOutstandingValue = maxOutstandingValue;
            this.pace = pace;
        }

        /** How long a signature is good for. It is replaced when a fifth of that is left. Default: 1 minute. */
        public Builder timeToLive(Duration value) {
            return with(new Pace(value, pace.refillInterval(), pace.batchSize(), pace.parallelBatches()));
        }

        /** How often the cache looks for orders to replace. Default: 10 ms. */
        public Builder refillInterval(Duration value) {
            return with(new Pace(pace.timeToLive(), value, pace.batchSize(), pace.parallelBatches()));
        }

        /**
         * Orders in one request to the wallet, and such requests at once for each side of a ladder. Default: 16 and 2.
         */
        public Builder batches(int size, int inParallel) {
            return with(new Pace(pace.timeToLive(), pace.refillInterval(), size, inParallel));
        }

        /**
         * Makes the cache and starts its thread.
         *
         * @throws IllegalStateException if the client has no wallet
         */
        public OrderCache build() {
            return new OrderCache(this);
        }

        private Builder with(Pace value) {
            return new Builder(client, maxOutstandingValue, value);
        }
    }
}

package io.lxdesk.custody;

import io.lxdesk.Metrics;
import io.lxdesk.custody.internal.Checks;
import io.lxdesk.custody.internal.Engine;
import io.lxdesk.custody.internal.Failure;
import io.lxdesk.custody.internal.Options;
import io.lxdesk.custody.internal.Provider;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A login at {@link Fireblocks}, {@link BitGo} or {@link Copper}, which hands out wallets. Make one for each login
 * and share it, since it holds that login's rate limit.
 *
 * <p>Any thread may call it. A method that asks the custodian blocks, so keep it off I/O threads; it throws {@link
 * LxException} if the call fails. The wallets never block.
 */
public abstract class Custodian implements Metered, AutoCloseable {
    final Engine engine;

    Custodian(String name, Options options) {
        this.engine = new Engine(name, options);
    }

    abstract Provider provider();

    /** The same as its wallets' {@link WalletAdapter#custody()}. */
    public final String name() {
        return engine.custody();
    }

    /** Makes one harmless call that needs the login. */
    public final void checkLogin() {
        Failure.run(provider()::checkLogin);
    }

    /** The signing requests that have not ended, soonest deadline first. It asks nobody. */
    public final List<CustodyRequest> pending() {
        return engine.pending();
    }

    /**
     * Cancels the requests that the journal shows an earlier run to have left open, for the wallets that this has
     * handed out, and gives what became of each. Call it at start-up, unless you mean to ask for the same signatures
     * again. It reads the journal on this thread.
     *
     * @throws IllegalStateException if {@link Builder#audit} is not set, or no wallet has been handed out
     */
    public final CompletableFuture<List<CustodyRequest>> cancelLeftovers() {
        return engine.cancelLeftovers(provider());
    }

    /**
     * For a web server of your own; {@link WebhookReceiver} is a ready one. A genuine event has the requests that it
     * names fetched at once. Nothing else in it is believed. It may block, to fetch a key.
     *
     * @param headers gives a header by its name in any case, or null
     * @param body the bytes as they came
     * @return whether the custodian signed it
     */
    public final boolean acceptWebhook(UnaryOperator<@Nullable String> headers, byte[] body) {
        return engine.webhook(provider(), headers, body);
    }

    /** From a request to its checked signatures, for those that were signed. */
    public final Metrics.Latency signingLatency() {
        return engine.signingLatency();
    }

    /** Its wallets are {@link Metered} too, and report the same. */
    @Override
    public final void report(MeterSink sink) {
        engine.report(sink);
    }

    /**
     * Fails what is pending, and waits up to two request timeouts while that is cancelled at the custodian. Close it
     * after the client and before the journal.
     */
    @Override
    public final void close() {
        engine.close();
    }

    /**
     * The settings that all custodians have. Immutable: each method returns a new builder, and throws {@link
     * IllegalArgumentException} for a bad value.
     */
    public abstract static class Builder<B extends Builder<B>> {
        final Options options;

        Builder(Options options) {
            this.options = options;
        }

        abstract B with(Options changed);

        private B change(Consumer<Options> change) {
            Options copy = options.copy();
            change.accept(copy);
            return with(copy);
        }

        /** The API's base, with its path, for a test environment or a fake. It needs TLS unless it is on loopback. */
        public B url(URI url) {
            return change(next -> next.url = Checks.url("url", url));
        }

        /** Records each request before it is sent, and each change of its status. It may be the client's journal. */
        public B audit(AuditSink audit) {
            return change(next -> next.audit = Objects.requireNonNull(audit, "audit"));
        }

        /** Hears each change of each request, on the custodian's threads. It must not wait for a signature. */
        public B listener(Consumer<CustodyRequest> listener) {
            return change(next -> next.listener = Objects.requireNonNull(listener, "listener"));
        }

        /** For one HTTP attempt; 10 s by default. A signing request has a deadline of its own. */
        public B requestTimeout(Duration timeout) {
            return change(next -> next.requestTimeout = Checks.duration("requestTimeout", timeout));
        }

        /** Attempts in all, for a call that is safe to repeat; 3 by default. The delay, 200 ms by default, doubles. */
        public B retry(int attempts, Duration firstDelay) {
            return change(next -> {
                next.attempts = Checks.count("retry attempts", attempts, 10);
                next.retryDelay = Checks.duration("the retry delay", firstDelay);
            });
        }

        /**
         * The most calls in each window, of which polls take two thirds at most. The default is within the custodian's
         * published limit, if it has one.
         */
        public B rateLimit(int calls, Duration window) {
            return change(next -> {
                next.callsInWindow = Checks.count("the rate limit", calls, 1_000_000);
                next.window = Checks.duration("the rate limit's window", window);
            });
        }

        /** The wait between fetches grows by half while the status stays the same; from 100 ms to 3 s by default. */
        public B polling(Duration first, Duration slowest) {
            if (Checks.duration("the first poll", first).compareTo(Checks.duration("the slowest poll", slowest)) > 0) {
                throw new IllegalArgumentException("the first poll must not be slower than the slowest");
            }
            return change(next -> {
                next.firstPoll = first;
                next.slowestPoll = slowest;
            });
        }

        /** The wall clock stamps calls. The monotonic one, in nanoseconds, times deadlines and polls. */
        public B clocks(InstantSource wallClock, LongSupplier nanoClock) {
            return change(next -> {
                next.wallClock = Objects.requireNonNull(wallClock, "wallClock");
                next.nanoClock = Objects.requireNonNull(nanoClock, "nanoClock");
            });
        }

        /** It sends nothing yet. */
        public abstract Custodian build();
    }
}

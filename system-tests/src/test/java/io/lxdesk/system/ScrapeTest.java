package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Amendment;
import io.lxdesk.Amounts;
import io.lxdesk.LxClient;
import io.lxdesk.Metrics;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.audit.Journal;
import io.lxdesk.cache.Ladder;
import io.lxdesk.cache.OrderCache;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.LatencyBuckets;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A scrape and an order never wait for each other. A test stops one of them, and needs the other to end. */
class ScrapeTest extends Desk {
    private static final String LIMITS =
            "dailyLimit: 1000000\nmaxOpenOrders: 1000\nsymbols: {BTC-USD: {maxPosition: 99}}";

    private final CompletableFuture<Void> released = new CompletableFuture<>();

    @AfterEach
    void release() {
        released.complete(null);
    }

    private static <T> CompletableFuture<T> aside(Supplier<T> task) {
        return CompletableFuture.supplyAsync(task, run -> new Thread(run).start());
    }

    private static <T> T ended(CompletableFuture<T> future) {
        return future.orTimeout(30, TimeUnit.SECONDS).join();
    }

    private static boolean holds(String lockClass) {
        long[] self = {Thread.currentThread().getId()};
        return Stream.of(ManagementFactory.getThreadMXBean()
                        .getThreadInfo(self, true, false)[0]
                        .getLockedMonitors())
                .anyMatch(lock -> lock.getClassName().endsWith(lockClass));
    }

    @Test
    void ordersGoWhereverAScrapeStops() {
        PolicyGate gate = own(policy(LIMITS).state(dir.resolve("state")).build());
        Journal journal = journal();
        LxClient client = connect(signingTo(signedVenue(), WALLET).gate(gate).audit(journal));
        OrderCache cache = own(OrderCache.builder(client, new BigDecimal("1e6")).build());
        Set<String> stops = new HashSet<>();
        MeterSink stopping = new MeterSink() {
            @Override
            public void counter(String name, String help, double value, String... labels) {
                stop(name);
            }

            @Override
            public void gauge(String name, String help, double value, String... labels) {
                stop(name);
            }

            @Override
            public void histogram(String name, String help, LatencyBuckets latencies, String... labels) {
                stop(name);
            }

            private void stop(String name) {
                if (stops.add(name)) {
                    ended(aside(() -> client.place(RESTING)));
                }
            }
        };

        Stream.<Metered>of(client, gate, cache, journal).forEach(part -> part.report(stopping));

        assertThat(stops).contains("lxdesk_orders_open", "lxdesk_policy_limit_used", "lxdesk_cache_hits_total");
        assertThat(client.openOrders()).hasSameSizeAs(stops);
    }

    /** So a scrape takes neither lock at all. */
    @ParameterizedTest
    @ValueSource(strings = {".Usage", ".EntryTable"})
    void aScrapeEndsWhileAnOrderIsStoppedUnderALock(String lock) {
        AtomicBoolean armed = new AtomicBoolean();
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        Runnable trap = () -> {
            if (armed.get() && holds(lock) && stopped.complete(null)) {
                released.join();
            }
        };
        PolicyGate gate = own(policy(LIMITS)
                .clock(() -> {
                    trap.run();
                    return clock.instant();
                })
                .build());
        LxClient client = connect(to(venue()).gate(gate));
        OrderAck resting = client.place(RESTING);
        armed.set(true);
        // Both a larger order and the end of one read the gate's clock under a lock.
        CompletableFuture<?> held = aside(() -> lock.equals(".Usage")
                ? client.amend(Amendment.of(resting.ref()).withQuantity("0.2"))
                : client.cancel(resting.ref()));
        ended(stopped);

        assertThat(ended(aside(() -> scrape(client) + scrape(gate))))
                .contains(
                        "lxdesk_orders_total{outcome=\"accepted\"} 1",
                        "lxdesk_policy_limit{rule=\"dailyLimit\"} 1000000");

        assertThat(held).isNotDone();
        released.complete(null);
        ended(held);
    }

    @Test
    void aScrapeEndsWhileTheDatabaseHangsAndShowsTheLeaseRunningOut() {
        AtomicBoolean hanging = new AtomicBoolean();
        CompletableFuture<Void> hung = new CompletableFuture<>();
        PolicyGate gate = own(policy(LIMITS)
                .state(dir.resolve("state"))
                .shared(new SoleHost(() -> {
                    if (hanging.get()) {
                        hung.complete(null);
                        released.join();
                    }
                }))
                .build());
        assertThat(scrape(gate))
                .contains("lxdesk_policy_lease_valid 1", "_used{rule=\"maxOpenOrders\"} " + SoleHost.OTHERS_USE);
        hanging.set(true);
        ended(hung);
        clock.advance(Duration.ofHours(1));

        assertThat(ended(aside(() -> scrape(gate))))
                .contains("lxdesk_policy_lease_valid 0", "lxdesk_policy_approvals_pending 0");
    }

    @Test
    void aResetStartsTheSnapshotOverAndNoSeries() {
        LxClient client = connect(signingTo(signedVenue(), WALLET));
        client.place(RESTING);
        client.resetMetrics();
        client.place(RESTING);

        Metrics since = client.metrics();
        assertThat(List.of(
                        since.orders(Outcome.ACCEPTED),
                        since.roundTrip().count(),
                        since.signing().count()))
                .containsOnly(1L);
        assertThat(scrape(client).lines())
                .contains(
                        "lxdesk_orders_total{outcome=\"accepted\"} 2",
                        "lxdesk_round_trip_seconds_count 2",
                        "lxdesk_signing_seconds_count{operation=\"place\",provider=\"local\"} 2");
    }

    @Test
    void signingIsTimedAndItsFailuresCountedByProviderAndOperation() {
        ScriptedWallet wallet = new ScriptedWallet();
        LxClient client = connect(signingTo(signedVenue(), wallet));
        OrderCache cache = own(OrderCache.builder(client, new BigDecimal("1e6"))
                .refillInterval(Duration.ofDays(1))
                .build());
        wallet.behaviour = request -> {
            clock.advance(Duration.ofMillis(4));
            return WALLET.sign(request);
        };
        cache.prime(Ladder.oneSided("ETH-USD", Side.BUY, "2001", "1", 1, "1")).join();
        wallet.behaviour = request -> CompletableFuture.failedFuture(new IllegalStateException("canary"));
        failure(client.placeAsync(RESTING));
        assertThat(scrape(cache)).contains("_ready_orders 1\n", "_outstanding_value 2000\n");
        IntStream.range(0, 3).forEach(i -> cache.tryFire("ETH-USD", Side.BUY, 2000 * Amounts.ONE, Amounts.ONE, IGNORE));

        assertThat(scrape(cache)).contains("_hits_total 1\n", "_misses_total 2\n", "_ready_orders 0\n");
        assertThat(scrape(client))
                .contains(
                        "_bucket{operation=\"presign\",provider=\"scripted\",le=\"0.003\"} 0\n",
                        "_bucket{operation=\"presign\",provider=\"scripted\",le=\"0.005\"} 1\n",
                        "_failures_total{operation=\"presign\",provider=\"scripted\"} 0\n",
                        "_failures_total{operation=\"place\",provider=\"scripted\"} 1\n")
                .doesNotContain("canary");
    }

    @Test
    void aConnectionShowsItsStateAndNothingOfItsUrlThatCouldBeASecret() {
        Sandbox venue = venue();
        LxClient client = connect(to(URI.create(venue.url() + "?token=canary")));
        String series = "lxdesk_connection_state{connection=\"0\",endpoint=\"ws://"
                + venue.url().getAuthority() + "\",";
        assertThat(scrape(client)).contains(series + "state=\"ready\"} 1").doesNotContain("canary");

        venue.close();
        await().untilAsserted(() -> assertThat(scrape(client))
                .contains(series + "state=\"ready\"} 0", series + "state=\"backing_off\"} 1"));
    }
}

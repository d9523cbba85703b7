package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ConnectionInfo;
import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.PoolStatus;
import io.lxdesk.Routing;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.VenueOrder;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PoolTest extends Desk {
    @Test
    void theDefaultPoolStaysWithinTheDialectsLimit() {
        Sandbox venue = venue();
        ClientBuilder anonymous = LxClient.builder().endpoint(venue.url()).clocks(clock, clock::nanos);

        assertThat(connect(anonymous).poolStatus().active()).isEqualTo(4);
        PoolStatus loggedIn = connect(anonymous.credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET)))
                .poolStatus();
        assertThat(loggedIn.active()).isEqualTo(3);
        assertThat(loggedIn.connections())
                .extracting(ConnectionInfo::sessionId)
                .doesNotContain("")
                .doesNotHaveDuplicates();
    }

    @Test
    void contradictorySettingsAreNamedBeforeAnythingConnects() {
        Sandbox venue = venue();

        assertThatIllegalArgumentException()
                .isThrownBy(to(venue).poolSize(4)::connect)
                .withMessageContaining("allows 3");
        assertThatIllegalArgumentException()
                .isThrownBy(to(venue).callerDriven().ioThreads(2)::connect)
                .withMessageContaining("ioThreads");
        assertThatIllegalArgumentException()
                .isThrownBy(to(venue).wallet(WALLET, dir.resolve("n"))::connect)
                .withMessageContaining("signing domain");
        assertThatIllegalArgumentException()
                .isThrownBy(to(URI.create("ftp://127.0.0.1/"))::connect)
                .withMessageContaining("ftp://");
        assertThatIllegalArgumentException()
                .isThrownBy(LxClient.builder()::connect)
                .withMessageContaining("endpoint");
        assertThat(venue.upgradeAttempts()).isZero();
    }

    @Test
    void routingCanBeSwitchedWhileRunning() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).poolSize(3));

        IntStream.range(0, 9).forEach(i -> client.place(RESTING));
        assertThat(venue.orders().stream()
                        .collect(Collectors.groupingBy(VenueOrder::connection, Collectors.counting()))
                        .values())
                .containsExactly(3L, 3L, 3L);

        client.setRouting(Routing.SYMBOL_AFFINITY);
        List<String> symbols = List.of("BTC-USD", "ETH-USD", "LUX-USD", "DOGE-USD");
        IntStream.range(0, 20).forEach(i -> client.place(Order.limit(symbols.get(i % 4), Side.BUY, "0.01", "1")));
        Map<String, Set<Object>> used = venue.orders().stream()
                .skip(9)
                .collect(Collectors.groupingBy(
                        VenueOrder::symbol, Collectors.mapping(VenueOrder::connection, Collectors.toSet())));
        assertThat(used.values()).hasSize(4).allMatch(connections -> connections.size() == 1);
        assertThat(Set.copyOf(used.values())).hasSizeGreaterThan(1);
        assertThat(client.poolStatus().routing()).isEqualTo(Routing.SYMBOL_AFFINITY);
    }

    @Test
    void lowestLatencyLeavesASlowEndpoint() {
        Sandbox slow = venue();
        Sandbox fast = venue();
        LxClient client = connect(to(slow).endpoint(fast.url()).routing(Routing.LOWEST_LATENCY));
        slow.faults().withhold(PLACE);
        CompletableFuture<OrderAck> first = client.placeAsync(RESTING);
        await().until(() -> slow.orders().size() == 1);
        clock.advance(Duration.ofMillis(50));
        slow.faults().releaseWithheld();
        first.join();

        IntStream.range(0, 5).forEach(i -> client.place(RESTING));

        assertThat(fast.orders()).hasSize(5);
        assertThat(client.poolStatus().connections())
                .extracting(ConnectionInfo::latency)
                .containsExactly(Duration.ofMillis(50), Duration.ZERO);

        // Pings go on measuring the idle connection, so that it can win traffic back.
        clock.advance(Duration.ofSeconds(1));
        await().until(() -> client.poolStatus().connections().get(0).latency().toMillis() < 50);
    }

    @ParameterizedTest
    @EnumSource(Routing.class)
    void trafficMovesOffAnEndpointThatIsDown(Routing routing) {
        List<Sandbox> venues = List.of(venue(), venue());
        LxClient client =
                connect(to(venues.get(0)).endpoint(venues.get(1).url()).routing(routing));
        client.place(RESTING);
        int busy = venues.get(0).orders().isEmpty() ? 1 : 0;

        venues.get(busy).close();
        await().until(() -> client.poolStatus().active() == 1);
        IntStream.range(0, 4).forEach(i -> client.place(RESTING));

        assertThat(venues.get(1 - busy).orders()).hasSize(4);
    }

    @Test
    void oneReachableEndpointIsEnoughToConnect() {
        Sandbox down = venue();
        down.faults().refuseUpgrades(1);
        LxClient client = connect(to(down).endpoint(venue().url()));

        assertThat(states(client)).containsExactly(ConnectionInfo.State.BACKING_OFF, ConnectionInfo.State.READY);
        passBackoffsUntil(client, () -> client.poolStatus().active() == 2);
    }

    @Test
    void aHostNameIsResolvedOffTheIoThread() {
        URI byName = URI.create(venue().url().toString().replace("127.0.0.1", "localhost"));

        assertThat(connect(to(byName)).place(RESTING).orderId()).isEqualTo("ord-1");
        assertThat(threads("lxdesk-resolve")).isNotEmpty();
    }
}

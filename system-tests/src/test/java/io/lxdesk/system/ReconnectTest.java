package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.ConnectionListener;
import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.Outcome;
import io.lxdesk.Reconnect;
import io.lxdesk.SendResult;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class ReconnectTest extends Desk {
    private static final Reconnect QUICK = Reconnect.DEFAULT.withDelays(Duration.ofMillis(50), Duration.ofMillis(100));

    @Test
    void twentyFailedUpgradesLeaveOneSocketForEachPlaceInThePool() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).poolSize(2).reconnect(QUICK.withMaxAttempts(50)));
        venue.faults().refuseUpgrades(20);

        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> heard.connects.size() == 4);

        assertThat(venue.upgradeAttempts()).isEqualTo(2 + 20 + 2);
        assertThat(venue.connections()).isEqualTo(2);
        assertThat(heard.disconnects).hasSize(2);
        assertThat(heard.errors).hasSize(20).allMatch(e -> e.getMessage().contains("503"));
        assertThat(client.metrics().reconnections()).isEqualTo(2);
    }

    @Test
    void anAttemptWaitsForItsDelay() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue)
                .callerDriven()
                .reconnect(new Reconnect(5, Duration.ofSeconds(1), Duration.ofSeconds(9), 3, false)));
        venue.faults().refuseUpgrades(2);
        venue.faults().dropConnections();

        for (long delayMs : new long[] {1000, 3000, 9000}) {
            assertNextAttemptAfter(client, delayMs);
        }
        pollUntil(client, ConnectionInfo.State.READY);
        assertThat(venue.upgradeAttempts()).isEqualTo(4);
    }

    private void assertNextAttemptAfter(LxClient client, long delayMs) {
        pollUntil(client, ConnectionInfo.State.BACKING_OFF);
        clock.advance(Duration.ofMillis(delayMs - 1));
        // With its one socket closed, the only work that the loop can find is a timer tick.
        for (int work = 0; work < 5; ) {
            work += poll(client);
            assertThat(states(client)).containsExactly(ConnectionInfo.State.BACKING_OFF);
        }
        clock.advance(Duration.ofMillis(1));
        pollUntil(client, ConnectionInfo.State.CONNECTING);
    }

    private static void pollUntil(LxClient client, ConnectionInfo.State state) {
        while (states(client).get(0) != state) {
            poll(client);
        }
    }

    @Test
    void nothingIsSentBeforeTheLoginIsAcknowledged() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().withhold("lx_authenticate");
        venue.faults().dropConnections();
        passBackoffsUntil(client, () -> received(venue, "lx_authenticate").size() == 2);

        assertThat(client.tryPlace(RESTING, IGNORE)).isSameAs(SendResult.NOT_CONNECTED);
        venue.faults().releaseWithheld();
        await().until(() -> client.poolStatus().active() == 1);
        client.place(RESTING);

        assertThat(venue.received())
                .extracting(text -> json(text).path("method").asText())
                .containsExactly(
                        "lx_authenticate",
                        "lx_getMarkets",
                        "lx_subscribe",
                        "lx_authenticate",
                        "lx_getMarkets",
                        "lx_subscribe",
                        PLACE);
    }

    @Test
    void givesUpAfterItsAttemptsAndSaysSo() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).reconnect(QUICK.withMaxAttempts(3)));
        venue.faults().refuseUpgrades(100);
        venue.faults().dropConnections();

        passBackoffsUntil(client, () -> heard.errors.size() == 3);

        assertThat(states(client)).containsExactly(ConnectionInfo.State.FAILED);
        assertThat(heard.errors.get(2)).hasMessageContaining("gave up after 3 attempts");
        assertThat(venue.upgradeAttempts()).isEqualTo(4);
    }

    @Test
    void anUnansweredHeartbeatForcesAReconnect() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().answerPings(false);
        long sent = client.metrics().bytesSent();

        clock.advance(Duration.ofSeconds(30));
        await().until(() -> client.metrics().bytesSent() > sent);
        clock.advance(Duration.ofSeconds(5));
        passBackoffsUntil(client, () -> heard.connects.size() == 2);

        assertThat(heard.disconnects).singleElement().satisfies(e -> {
            assertThat(e.code()).isEqualTo(ErrorCode.CONNECTION_TIMEOUT);
            assertThat(e).hasMessageContaining("heartbeat");
        });
    }

    @Test
    void answeredHeartbeatsKeepTheConnection() {
        LxClient client = connect(to(venue()));

        for (int beat = 0; beat < 3; beat++) {
            long read = client.metrics().bytesReceived();
            clock.advance(Duration.ofSeconds(30));
            await().until(() -> client.metrics().bytesReceived() > read);
            client.place(RESTING);
        }

        assertThat(heard.disconnects).isEmpty();
    }

    @Test
    void badCredentialsFailAtOnceWithoutShowingTheSecret() {
        Sandbox venue = venue();

        LxException refused = catchThrowableOfType(
                LxException.class, to(venue).credentials(Credentials.apiKey(Sandbox.API_KEY, "canary"))::connect);

        assertThat(refused.code()).isEqualTo(ErrorCode.INVALID_CREDENTIALS);
        assertThat(refused).hasMessageContaining("login failed").hasMessageNotContaining("canary");
        assertThat(venue.upgradeAttempts()).isEqualTo(1);
        assertThat(threads("lxdesk-io")).isEmpty();
    }

    @Test
    void aSilentServerTimesOut() throws IOException {
        ServerSocket silent = own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
        CompletableFuture<LxClient> connecting = CompletableFuture.supplyAsync(
                to(URI.create("ws://127.0.0.1:" + silent.getLocalPort() + "/?token=canary"))::connect);
        own(silent.accept());

        clock.advance(Duration.ofSeconds(5));

        assertThat(assertFails(connecting, Outcome.REFUSED, ErrorCode.CONNECTION_TIMEOUT))
                .hasMessageNotContaining("canary");
    }

    @Test
    void aVenueWithoutAMarketListLosesOnlyThatAndVisibly() {
        Sandbox venue = venue();
        venue.faults().reject("lx_getMarkets", -32601, "no such method");
        LxClient client = connect(to(venue));

        assertThat(heard.errors).singleElement().satisfies(e -> assertThat(e).hasMessageContaining("tick and lot"));
        assertFails(
                client.placeAsync(Order.limit("BTC-USD", Side.BUY, "1.001", "1")),
                Outcome.REJECTED,
                ErrorCode.INVALID_REQUEST);
    }

    @Test
    void aListenerThatThrowsIsCountedAndHarmsNothing() {
        LxClient client = connect(to(venue()).listener(new ConnectionListener() {
            @Override
            public void onConnect(ConnectionInfo connection) {
                throw new IllegalStateException();
            }
        }));

        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-1");
        assertThat(client.metrics().errors()).isEqualTo(1);
    }

    @Test
    void aVenueThatDropsEachNewConnectionIsTriedEverMoreSlowlyButNotGivenUp() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue)
                .callerDriven()
                .reconnect(new Reconnect(2, Duration.ofSeconds(1), Duration.ofSeconds(9), 3, false)));

        for (long delayMs : new long[] {1000, 3000, 9000, 9000}) {
            venue.faults().dropConnections();
            assertNextAttemptAfter(client, delayMs);
            pollUntil(client, ConnectionInfo.State.READY);
        }

        clock.advance(Duration.ofSeconds(9));
        venue.faults().dropConnections();
        assertNextAttemptAfter(client, 1000);
    }
}

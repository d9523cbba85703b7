package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.LxClient;
import io.lxdesk.Metrics;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MetricsTest extends Desk {
    @Test
    void countsOutcomesAndTimesRoundTrips() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> slow = client.placeAsync(RESTING);
        await().until(() -> venue.orders().size() == 1);
        clock.advance(Duration.ofMillis(2));
        venue.faults().releaseWithheld();
        slow.join();
        venue.faults().reject(PLACE, -32002, "no funds");
        failure(client.placeAsync(RESTING));
        failure(client.placeAsync(Order.limit("NO-USD", Side.BUY, "1", "1")));

        Metrics metrics = client.metrics();

        assertThat(Stream.of(Outcome.values()).map(metrics::orders)).containsExactly(1L, 1L, 1L, 0L);
        assertThat(metrics.messagesSent()).isEqualTo(venue.received().size());
        assertThat(metrics.messagesReceived())
                .as("replies, the stream's snapshot and two events")
                .isEqualTo(metrics.messagesSent() + 3);
        assertThat(metrics.roundTrip().count()).isEqualTo(2);
        assertThat(metrics.roundTrip().maxNs()).isBetween(2_000_000L, 2_002_000L);
        assertThat(client.metrics().roundTrip()).as("reading resets nothing").isEqualTo(metrics.roundTrip());
        assertThat(scrape(client).lines())
                .contains(
                        "# TYPE lxdesk_orders_total counter",
                        "lxdesk_orders_total{outcome=\"rejected\"} 1",
                        "lxdesk_connections_ready 1",
                        "# TYPE lxdesk_round_trip_seconds histogram",
                        "lxdesk_round_trip_seconds_bucket{le=\"0.001\"} 1",
                        "lxdesk_round_trip_seconds_bucket{le=\"0.002\"} 2",
                        "lxdesk_requests_total{operation=\"place\"} 2",
                        "lxdesk_client_refusals_total{rule=\"market\"} 1",
                        "lxdesk_round_trip_seconds_bucket{le=\"+Inf\"} 2",
                        "lxdesk_round_trip_seconds_count 2");
    }
}

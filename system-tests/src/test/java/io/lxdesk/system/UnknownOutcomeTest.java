package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.RawRequest;
import io.lxdesk.SendResult;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class UnknownOutcomeTest extends Desk {
    @Test
    void aTimeoutIsUnknownKeepsItsReservationAndIsResolvedByClientOrderId() {
        Sandbox venue = venue();
        PolicyGate gate = policy("dailyLimit: 5000").build();
        LxClient client = connect(to(venue).gate(gate).audit(journal()));
        venue.faults().withhold(PLACE);

        CompletableFuture<OrderAck> placed = client.placeAsync(RESTING);
        await().until(() -> client.openOrders().get(0).state() == OrderState.OPEN);
        clock.advance(Duration.ofSeconds(1));

        LxException unknown = assertFails(placed, Outcome.UNKNOWN, ErrorCode.TIMEOUT);
        assertThat(gate.usedToday()).isEqualByComparingTo("4900");
        assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION);
        OrderRef ref =
                OrderRef.byClientOrderId("BTC-USD", unknown.clientOrderId().orElseThrow());
        assertThat(client.getOrder(ref).status()).isEqualTo(OrderStatus.OPEN);
        assertThat(received(venue, PLACE)).hasSize(1);
        assertThat(story())
                .containsExactly(
                        "DECISION allow",
                        "SEND",
                        "NO_REPLY unknown",
                        "ORDER open",
                        "DECISION deny",
                        "SEND",
                        "REPLY accepted");
    }

    @Test
    void aLostConnectionIsUnknownAndNothingIsResent() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().dropAfter(PLACE);

        LxException unknown = assertFails(client.placeAsync(RESTING), Outcome.UNKNOWN, ErrorCode.CONNECTION_LOST);
        assertThat(client.tryPlace(RESTING, IGNORE)).isSameAs(SendResult.NOT_CONNECTED);
        passBackoffsUntil(client, () -> client.poolStatus().active() == 1);

        assertThat(client.getOrder(OrderRef.byClientOrderId(
                                "BTC-USD", unknown.clientOrderId().orElseThrow()))
                        .orderId())
                .isEqualTo("ord-1");
        assertThat(received(venue, PLACE)).hasSize(1);
    }

    @Test
    void anInternalErrorIsUnknownAndARejectionReleasesTheLimit() {
        Sandbox venue = venue();
        PolicyGate gate = policy("dailyLimit: 100000").build();
        LxClient client = connect(to(venue).gate(gate));
        venue.faults().reject(PLACE, -32002, "no funds");
        venue.faults().reject(PLACE, -32603, "oops");

        assertFails(client.placeAsync(RESTING), Outcome.REJECTED, ErrorCode.INSUFFICIENT_BALANCE);
        assertThat(gate.usedToday()).isZero();
        assertFails(client.placeAsync(RESTING), Outcome.UNKNOWN, ErrorCode.INTERNAL_ERROR);
        assertThat(gate.usedToday()).isEqualByComparingTo("4900");
    }

    @Test
    void orderNotFoundAsTheAnswerToANewOrderIsUnknown() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().reject(PLACE, -32000, "server error");

        assertThat(assertFails(client.placeAsync(RESTING), Outcome.UNKNOWN, ErrorCode.INTERNAL_ERROR)
                        .venueCode())
                .hasValue(-32000);
        assertFails(
                client.cancelAsync(OrderRef.byOrderId("BTC-USD", "none")), Outcome.REJECTED, ErrorCode.ORDER_NOT_FOUND);
    }

    @Test
    void aLateReplyNeverReachesTheNextUserOfItsSlot() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).maxInFlight(1).audit(journal()));
        venue.faults().withhold(PLACE);
        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> first = client.placeAsync(RESTING);
        await().until(() -> venue.orders().size() == 1);
        clock.advance(Duration.ofSeconds(1));
        assertFails(first, Outcome.UNKNOWN, ErrorCode.TIMEOUT);

        CompletableFuture<OrderAck> second = client.placeAsync(RESTING);
        await().until(() -> venue.orders().size() == 2);
        venue.faults().releaseWithheld();

        assertThat(second.join().orderId()).isEqualTo("ord-2");
        assertThat(client.metrics().lateReplies()).isEqualTo(1);
        assertThat(records())
                .filteredOn(r -> r.kind() == AuditKind.LATE_REPLY)
                .extracting(r -> r.get(AuditField.ORDER_ID))
                .containsExactly("ord-1");
    }

    @Test
    void aDuplicateReplyNeverReachesTheRequestThatItsCallbackSent() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).maxInFlight(1));
        venue.faults().duplicate(PLACE);
        List<String> seen = new CopyOnWriteArrayList<>();

        client.tryPlace(RESTING, first -> {
            seen.add(first.orderId().toString());
            client.tryPlace(RESTING, second -> seen.add(second.orderId().toString()));
        });

        await().until(() -> seen.size() == 2);
        assertThat(seen).containsExactly("ord-1", "ord-2");
        assertThat(client.metrics().lateReplies()).isEqualTo(1);
    }

    @Test
    void aRawRequestHasItsOwnTimeout() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().withhold("lx_ping");
        venue.faults().withhold("lx_ping");
        RawRequest ping = RawRequest.of("lx_ping", Map.of());
        CompletableFuture<String> patient = client.requestAsync(ping.withTimeout(Duration.ofSeconds(3)));
        CompletableFuture<String> usual = client.requestAsync(ping);
        await().until(() -> received(venue, "lx_ping").size() == 2);

        clock.advance(Duration.ofSeconds(2));
        assertFails(usual, Outcome.UNKNOWN, ErrorCode.TIMEOUT);
        assertThat(patient).isNotDone();
        clock.advance(Duration.ofSeconds(1));
        assertFails(patient, Outcome.UNKNOWN, ErrorCode.TIMEOUT);
    }
}

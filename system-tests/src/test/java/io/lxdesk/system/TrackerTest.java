package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Amendment;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.RateBudget;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.policy.Policy;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrackerTest extends TrackingDesk {
    private static final Order NAMED = BID.withClientOrderId("a");

    private final Sandbox venue = start(market());

    @ParameterizedTest
    @ValueSource(ints = {-32000, -32004, -32005})
    void aRefusedCancelDoesNotEndTheTracking(int code) {
        LxClient client = connect(tracking(venue).audit(journal()));
        client.place(NAMED);
        venue.faults().reject(CANCEL, code, "not open");

        assertThat(failure(client.cancelAsync(A)).outcome()).isEqualTo(Outcome.REJECTED);
        clock.advance(Duration.ofMillis(50));
        venue.trade(SOL, "sell", "100", "10");

        awaitState(OrderState.FILLED);
        assertThat(fills()).containsExactly("trade-1 10 at 100");
        assertThat(journalled(AuditKind.FILL, AuditField.QUANTITY)).containsExactly("10");
        assertThat(journalled(AuditKind.ORDER, AuditField.STATUS)).containsExactly("filled");
        assertThat(gate.usedToday()).isEqualTo("1000");
    }

    @Test
    void aFinishedOrderKeepsWhatItTradedAndReleasesTheRest() {
        LxClient client = connect(tracking(venue));
        venue.quote(SOL, "sell", "90", "4");

        client.place(NAMED);
        await().until(() -> fills().size() == 1);
        assertThat(gate.usedToday()).isEqualTo("1000");
        client.cancel(A);

        awaitState(OrderState.CANCELLED);
        assertThat(gate.usedToday()).isEqualTo("360");
        assertThat(client.openOrders()).isEmpty();
    }

    @Test
    void aSellThatFetchesMoreThanItsLimitUsesWhatItFetched() {
        LxClient client = connect(tracking(venue));
        venue.quote(SOL, "buy", "600", "10");

        client.place(Order.limit(SOL, Side.SELL, "1", "10").withClientOrderId("a"));

        awaitState(OrderState.FILLED);
        assertThat(gate.usedToday()).isEqualTo("6000");
        assertFails(client.placeAsync(BID), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION);
    }

    @Test
    void anUnknownOrderIsFoundAfterTheReconnect() {
        LxClient client = connect(tracking(venue).audit(journal()));
        venue.faults().mute("orders", true);
        venue.faults().dropAfter(PLACE);

        assertFails(client.placeAsync(NAMED), Outcome.UNKNOWN, ErrorCode.CONNECTION_LOST);
        assertThat(client.metrics().unknownOrders()).isOne();
        passTimeUntil(client, () -> heardState() == OrderState.OPEN);

        assertThat(updates)
                .extracting(update -> update.order().state())
                .containsExactly(OrderState.UNKNOWN, OrderState.OPEN);
        assertThat(tracked(client, A).orderId()).isEqualTo("ord-1");
        assertThat(scrape(client).lines()).contains("lxdesk_orders_unknown 0", "lxdesk_orders_open 1");
        assertThat(received(venue, PLACE)).hasSize(1);
        assertThat(story()).endsWith("NO_REPLY unknown", "ORDER open");
    }

    @Test
    void anUnknownOrderThatNeverArrivedIsReleasedOnlyAfterItsTimeout() {
        LxClient client = connect(tracking(venue));
        venue.faults().dropBefore(PLACE);
        Instant sent = clock.instant();

        assertFails(client.placeAsync(NAMED), Outcome.UNKNOWN, ErrorCode.CONNECTION_LOST);
        passTimeUntil(client, () -> received(venue, GET_ORDER).size() >= 2);
        assertThat(gate.usedToday()).isEqualTo("1000");
        assertFails(client.placeAsync(NAMED), Outcome.REFUSED, ErrorCode.INVALID_REQUEST);
        passTimeUntil(client, () -> heardState() == OrderState.NOT_PLACED);

        assertThat(clock.instant()).isAfterOrEqualTo(sent.plusSeconds(60));
        assertThat(gate.usedToday()).isZero();
        // Were the first to arrive after all, a second under its name would hide it.
        assertFails(client.placeAsync(NAMED), Outcome.REFUSED, ErrorCode.INVALID_REQUEST);
    }

    @Test
    void anOrderThatArrivesUnheardAfterItWasGivenUpIsTrackedAndCountedWhateverTheLimit() {
        LxClient client = connect(tracking(venue));
        giveUp(venue, client, () -> {});
        gate.update(Policy.parse("dailyLimit: 0"));
        venue.faults().mute("orders", true);

        venue.faults().releaseHeld();

        passTimeUntil(client, () -> heardState() == OrderState.OPEN);
        gate.update(Policy.parse("dailyLimit: 5000"));
        assertFails(client.amendAsync(Amendment.of(A).withQuantity("51")), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION);
        assertThat(gate.usedToday()).isEqualTo("1000");
        assertThat(heard.errors).anyMatch(error -> error.getMessage().contains("has it after all"));
    }

    @Test
    void aLateRejectionSettlesAnUnknownOrder() {
        LxClient client = connect(tracking(venue));
        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> placed = client.placeAsync(NAMED.reduceOnly());
        await().until(() -> received(venue, PLACE).size() == 1);
        clock.advance(Duration.ofSeconds(1));
        assertFails(placed, Outcome.UNKNOWN, ErrorCode.TIMEOUT);

        venue.faults().releaseWithheld();

        awaitState(OrderState.REJECTED);
        assertThat(gate.usedToday()).isZero();
    }

    @Test
    void anOrderThatTheVenueForgetsIsLostAndStaysCounted() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);

        venue.faults().forgetOrders();

        passTimeUntil(client, () -> heardState() == OrderState.LOST);
        assertThat(gate.usedToday()).isEqualTo("1000");
        assertThat(heard.errors).anyMatch(error -> error.getMessage().contains("it may have traded"));
    }

    @Test
    void everyUnknownOrderIsAskedAboutBeforeOthersAreAskedAboutAgain() {
        LxClient client = connect(to(venue).rateBudget(RateBudget.perSecond(1000, 20, 100)));
        for (int i = 0; i < 100; i++) {
            venue.faults().ignore(PLACE);
            client.placeAsync(BID);
        }
        await().until(() -> received(venue, PLACE).size() == 100);
        clock.advance(Duration.ofSeconds(1));
        await().until(() -> client.metrics().unknownOrders() == 100);

        passTimeUntil(client, () -> received(venue, GET_ORDER).size() >= 100);

        assertThat(received(venue, GET_ORDER).subList(0, 100))
                .extracting(request -> request.at("/params/clientOrderId"))
                .doesNotHaveDuplicates();
    }

    @Test
    void anotherClientsOrdersAreNotTracked() {
        LxClient client = connect(tracking(venue));
        LxClient other = connect(to(venue));

        other.place(NAMED);
        venue.trade(SOL, "sell", "100", "10");
        drain(client);

        assertThat(updates).isEmpty();
        assertThat(client.trackedOrder(A)).isEmpty();
    }

    @Test
    void aClientOrderIdThatTheVenueHasTakenIsNotSentAgain() {
        LxClient client = connect(tracking(venue));
        client.place(NAMED);
        client.cancel(A);

        assertThat(assertFails(client.placeAsync(NAMED), Outcome.REFUSED, ErrorCode.INVALID_REQUEST))
                .hasMessage("client order id a belongs to an order that is cancelled");
        assertThat(gate.usedToday()).isZero();
        assertThat(received(venue, PLACE)).hasSize(1);
    }

    @Test
    void finishedOrdersLeaveMemory() {
        LxClient client = connect(to(venue).maxOpenOrders(1));
        Order passing = BID.withTimeInForce(TimeInForce.IOC);

        List<OrderRef> refs = IntStream.range(0, 1030)
                .mapToObj(i -> client.place(passing).ref())
                .toList();

        assertThat(refs.subList(0, 5)).allMatch(ref -> client.trackedOrder(ref).isEmpty());
        assertThat(refs.subList(6, 1030)).allMatch(ref -> tracked(client, ref).state() == OrderState.CANCELLED);
        assertThat(client.metrics().openOrders()).isZero();
    }

    @Test
    void aFullTableRefusesNewOrdersButNotAmendmentsOrCancels() {
        LxClient client = connect(tracking(venue).maxOpenOrders(1));
        client.place(NAMED);

        assertThat(assertFails(client.placeAsync(BID), Outcome.REFUSED, ErrorCode.BACK_PRESSURE))
                .hasMessageContaining("maxOpenOrders");
        client.amend(Amendment.of(A).withPrice("99"));
        client.cancel(A);

        assertThat(client.place(BID).status()).isEqualTo(OrderStatus.OPEN);
    }

    @Test
    void aListenerMayThrowAndMayTradeFromItsCallback() {
        AtomicReference<LxClient> client = new AtomicReference<>();
        client.set(connect(to(venue)
                .orderListener(update -> {
                    if (update.fill().isPresent()) {
                        client.get().tryCancel(update.order().ref(), IGNORE);
                    }
                    throw new IllegalStateException("oops");
                })
                .orderListener(updates::add)));
        client.get().place(NAMED);

        venue.trade(SOL, "sell", "100", "3");

        awaitState(OrderState.CANCELLED);
        assertThat(heard.errors).hasSize(3).allMatch(error -> error.getMessage().startsWith("an order listener threw"));
    }
}

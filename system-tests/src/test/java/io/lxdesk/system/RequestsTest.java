package io.lxdesk.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.RawRequest;
import io.lxdesk.SendResult;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.VenueOrder;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestsTest extends Desk {
    @Test
    void placesQueriesAndCancels() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));

        OrderAck placed = client.place(RESTING.withClientOrderId("mine"));
        assertThat(placed.status()).isEqualTo(OrderStatus.OPEN);
        assertThat(client.getOrder(OrderRef.byClientOrderId("BTC-USD", "mine")).orderId())
                .isEqualTo(placed.orderId());
        assertThat(client.cancel(placed.ref()).status()).isEqualTo(OrderStatus.CANCELLED);
        assertThat(venue.orders())
                .extracting(VenueOrder::clientOrderId, VenueOrder::status)
                .containsExactly(tuple("mine", "cancelled"));
        assertFails(client.cancelAsync(placed.ref()), Outcome.REJECTED, ErrorCode.ORDER_FINISHED);
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void reportsAFillExactly() {
        OrderAck ack = connect(to(venue())).place(Order.market("ETH-USD", Side.SELL, "0.12345678"));

        assertThat(ack.status()).isEqualTo(OrderStatus.FILLED);
        assertThat(ack.filledQuantity()).contains(new BigDecimal("0.12345678"));
    }

    @Test
    void aCallbackSeesTheReplyInTheNetworkBuffer() {
        LxClient client = connect(to(venue()));
        CompletableFuture<List<Object>> seen = new CompletableFuture<>();

        SendResult result = client.tryPlace(
                RESTING,
                reply -> seen.complete(List.of(
                        reply.order(), reply.orderId().toString(),
                        json(UTF_8.decode(reply.payload()).toString())
                                        .path("orderId")
                                        .asText(),
                                Thread.currentThread().getName())));

        assertThat(result).isSameAs(SendResult.TAKEN);
        assertThat(seen.join()).containsExactly(RESTING, "ord-1", "ord-1", "lxdesk-io-0");
    }

    @Test
    void aRawRequestYieldsItsResult() {
        LxClient client = connect(to(venue()));

        String book = client.request("lx_getOrderBook", Map.of("market", "BTC-USD", "depth", 2));

        assertThat(json(book).path("asks")).hasSize(2);
        assertFails(
                client.requestAsync(RawRequest.of("lx_nothing", Map.of())),
                Outcome.REJECTED,
                ErrorCode.METHOD_NOT_FOUND);
        assertFails(
                client.requestAsync(RawRequest.of("lx_authenticate", Map.of())),
                Outcome.REFUSED,
                ErrorCode.INVALID_REQUEST);
    }

    @Test
    void rawParametersArriveAsGiven() {
        Sandbox venue = venue();
        String text = "é" + Character.MIN_HIGH_SURROGATE;

        failure(connect(to(venue)).requestAsync(RawRequest.of("lx_other", Map.of("text", text))));

        assertThat(received(venue, "lx_other").get(0).at("/params/text").asText())
                .isEqualTo(text);
    }

    @Test
    void aRejectionCarriesTheVenuesCodeAndRetryAfter() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().rateLimit(PLACE, Duration.ofMillis(250));

        LxException limited = catchThrowableOfType(LxException.class, () -> client.place(RESTING));

        assertThat(limited.code()).isEqualTo(ErrorCode.RATE_LIMITED);
        assertThat(limited.outcome()).isEqualTo(Outcome.REJECTED);
        assertThat(limited.venueCode()).hasValue(-32029);
        assertThat(limited.retryAfter()).contains(Duration.ofMillis(250));
        assertThat(limited.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(getClass().getName()));
    }

    @Test
    void readsAReplyThatArrivesInPieces() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));
        venue.faults().split(PLACE);

        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-1");
    }

    @Test
    void readsAndWritesMessagesLargerThanItsBuffers() {
        LxClient client = connect(to(venue()).readBufferSize(1024).writeBufferSize(1024));
        IntStream.range(0, 100).forEach(i -> client.place(RESTING));

        assertThat(json(client.request("lx_getOrders", Map.of())).path("orders"))
                .hasSize(100);
        assertThat(json(client.request("lx_getBalances", Map.of("assets", Collections.nCopies(3000, "BTC"))))
                        .path("balances"))
                .isNotEmpty();
    }

    @Test
    void anOversizeMessageEndsTheConnectionAndSaysWhy() {
        LxClient client = connect(to(venue()).maxMessageSize(4096));
        IntStream.range(0, 50).forEach(i -> client.place(RESTING));

        assertThat(assertFails(
                        client.requestAsync(RawRequest.of("lx_getOrders", Map.of())),
                        Outcome.UNKNOWN,
                        ErrorCode.PROTOCOL_ERROR))
                .hasMessageContaining("maxMessageSize");
    }

    @Test
    void everyCallerGetsItsOwnReplyUnderLoad() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).poolSize(3).ioThreads(2));

        race(8, thread -> {
            for (int round = 0; round < 10; round++) {
                Map<String, CompletableFuture<String>> echoed = new HashMap<>();
                for (int i = 0; i < 50; i++) {
                    String id = thread + "-" + round + "-" + i;
                    CompletableFuture<String> reply = new CompletableFuture<>();
                    echoed.put(id, reply);
                    assertThat(client.tryPlace(
                                    RESTING.withClientOrderId(id),
                                    r -> reply.complete(
                                            UTF_8.decode(r.payload()).toString())))
                            .isSameAs(SendResult.TAKEN);
                }
                echoed.forEach((id, reply) -> assertThat(
                                json(reply.join()).path("clientOrderId").asText())
                        .isEqualTo(id));
            }
        });

        assertThat(venue.orders()).hasSize(4000);
        assertThat(client.poolStatus().pendingRequests()).isZero();
    }

    @Test
    void aHandlerThatThrowsHarmsNoOtherRequest() {
        LxClient client = connect(to(venue()));

        client.tryPlace(RESTING, reply -> {
            throw new IllegalStateException("bug");
        });

        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-2");
        assertThat(heard.errors).singleElement().satisfies(e -> assertThat(e).hasRootCauseMessage("bug"));
    }

    @Test
    void aBlockingCallInACallbackFailsAndSendsNothing() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue));

        client.tryPlace(RESTING, reply -> client.place(RESTING));

        await().until(() -> !heard.errors.isEmpty());
        assertThat(heard.errors.get(0).getCause()).hasMessageContaining("blocking call");
        assertThat(venue.orders()).hasSize(1);
    }

    @Test
    void anInterruptDoesNotLoseTheOutcome() {
        LxClient client = connect(to(venue()).audit(journal()));

        Thread.currentThread().interrupt();
        OrderAck ack = client.place(RESTING);

        assertThat(Thread.interrupted()).isTrue();
        assertThat(ack.orderId()).isEqualTo("ord-1");
    }
}

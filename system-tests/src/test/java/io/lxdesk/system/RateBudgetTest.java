package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.Amendment;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.Outcome;
import io.lxdesk.RateBudget;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateBudgetTest extends TrackingDesk {
    private static final Order SMALL = Order.limit(SOL, Side.BUY, "1", "1");

    @Test
    void theVenuesAnnouncedLimitIsKeptAndAFifthIsLeftForCancels() {
        Sandbox venue = start(market().rateLimit(10));
        LxClient client = connect(tracking(venue).audit(journal()));
        List<OrderRef> placed =
                IntStream.range(0, 8).mapToObj(i -> client.place(SMALL).ref()).toList();

        LxException refusal = assertFails(client.placeAsync(SMALL), Outcome.REFUSED, ErrorCode.RATE_LIMITED);

        IntStream.range(0, 100)
                .forEach(i -> assertThat(client.tryPlace(SMALL, IGNORE).code()).isEqualTo(ErrorCode.RATE_LIMITED));
        assertThat(records())
                .as("three for each order that was sent, and none for a refusal")
                .hasSize(24);
        client.cancel(placed.get(0));
        client.cancel(placed.get(1));
        clock.advance(refusal.retryAfter().orElseThrow());
        client.place(SMALL);

        assertThat(venue.rateLimited()).isZero();
        assertThat(gate.usedToday()).isEqualTo("7");
        assertThat(client.metrics().rateLimited()).isEqualTo(101);
    }

    @Test
    void aCancelGoesOverTheBudgetAndIsRepeatedAfterTheVenuesRetryAfter() {
        Sandbox venue = start(market().rateLimit(1));
        LxClient client = connect(tracking(venue));
        client.place(SMALL.withClientOrderId("a"));

        assertFails(client.cancelAsync(A), Outcome.REJECTED, ErrorCode.RATE_LIMITED);

        passTimeUntil(client, () -> heardState() == OrderState.CANCELLED);
        assertThat(venue.rateLimited()).isOne();
    }

    @Test
    void aRetryAfterStopsOrdersButNotCancelsOrQueries() {
        Sandbox venue = start(market());
        LxClient client = connect(to(venue).rateBudget(RateBudget.UNLIMITED));
        OrderRef resting = client.place(SMALL).ref();
        venue.faults().rateLimit(PLACE, Duration.ofSeconds(3));
        assertFails(client.placeAsync(SMALL), Outcome.REJECTED, ErrorCode.RATE_LIMITED);

        clock.advance(Duration.ofMillis(2999));
        assertThat(assertFails(client.placeAsync(SMALL), Outcome.REFUSED, ErrorCode.RATE_LIMITED)
                        .retryAfter())
                .isPresent();
        assertFails(client.amendAsync(Amendment.of(resting).withPrice("2")), Outcome.REFUSED, ErrorCode.RATE_LIMITED);
        client.getOrder(resting);
        client.cancel(resting);
        clock.advance(Duration.ofMillis(1));
        client.place(SMALL);

        assertThat(received(venue, PLACE)).hasSize(3);
    }

    @Test
    void ordersBeyondTheBudgetAreRefusedBeforeTheyAreSigned() {
        Sandbox venue = start(market().signer(WALLET.address().toString()));
        ScriptedWallet wallet = new ScriptedWallet();
        LxClient client = connect(signingTo(venue, wallet).rateBudget(RateBudget.perSecond(5, 5, 100)));

        List<CompletableFuture<OrderAck>> results = client.placeAllAsync(Collections.nCopies(7, SMALL));

        results.subList(0, 4).forEach(CompletableFuture::join);
        results.subList(4, 7).forEach(result -> assertFails(result, Outcome.REFUSED, ErrorCode.RATE_LIMITED));
        assertThat(wallet.requests).hasSize(4);
    }

    @Test
    void withoutAnAnnouncementTheDocumentedLimitsApply() {
        LxClient client = connect(LxClient.builder()
                .endpoint(start(market()).url())
                .clocks(clock, clock::nanos)
                .poolSize(1));

        long taken = IntStream.range(0, 60)
                .filter(i -> client.tryPlace(SMALL, IGNORE).isTaken())
                .count();

        assertThat(taken).isEqualTo(40);
    }

    @Test
    void repeatedCancelsKeepToTheVenuesRate() {
        Sandbox venue = start(market().rateLimit(10));
        LxClient client = connect(to(venue));
        List<OrderRef> refs = new ArrayList<>();
        for (int i = 0; i < 100; i++) {
            refs.add(client.place(SMALL).ref());
            clock.advance(Duration.ofMillis(200));
        }

        refs.forEach(ref -> client.tryCancel(ref, IGNORE));

        passTimeUntil(client, () -> client.openOrders().isEmpty());
        assertThat(received(venue, CANCEL).size())
                .as("each once more at most, give or take")
                .isLessThanOrEqualTo(220);
    }
}

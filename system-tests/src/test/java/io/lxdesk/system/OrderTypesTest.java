package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderFilter;
import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.OrderType;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OrderTypesTest extends TrackingDesk {
    private static final Order NAMED = BID.withClientOrderId("a");

    private final Sandbox venue = start(market());

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStopWaitsForItsPrice(boolean limit) {
        LxClient client = connect(to(venue).orderListener(updates::add));
        venue.quote(SOL, "sell", "99", "11");
        Order order = limit ? NAMED : Order.market(SOL, Side.BUY, "10").withClientOrderId("a");

        assertThat(client.place(order.withStopPrice("99")).status()).isEqualTo(OrderStatus.PENDING);
        assertThat(client.orders(OrderFilter.ALL, OrderStatus.PENDING).get(0).type())
                .hasValue(limit ? OrderType.STOP_LIMIT : OrderType.STOP_MARKET);
        venue.trade(SOL, "buy", "99", "1");

        awaitState(OrderState.FILLED);
        assertThat(fills()).containsExactly("trade-2 10 at 99");
    }

    @Test
    void aStopIsCheckedAgainstTheTickThePolicyAndTheSigningScheme() {
        LxClient client = connect(tracking(venue));
        ScriptedWallet wallet = new ScriptedWallet();
        LxClient signing = connect(signingTo(venue, wallet));

        assertThat(client.tryPlace(BID.withStopPrice("99.001"), IGNORE).reason())
                .startsWith("stop price 99.001 is not a multiple");
        assertThat(client.tryPlace(Order.market(SOL, Side.BUY, "1").withStopPrice("99"), IGNORE)
                        .reason())
                .contains("cannot be valued");
        assertThat(client.tryPlace(Order.limit(SOL, Side.BUY, "100", "51").withStopPrice("99"), IGNORE)
                        .reason())
                .contains("dailyLimit");
        assertThat(signing.tryPlace(BID.withStopPrice("99"), IGNORE).reason()).contains("cannot sign a stop order");
        assertThat(wallet.requests).isEmpty();
    }

    @Test
    void aGtdOrderExpiresAndIsReleased() {
        LxClient client = connect(tracking(venue));

        client.place(NAMED.withExpiry(clock.instant().plusSeconds(2)));
        clock.advance(Duration.ofSeconds(2));

        awaitState(OrderState.EXPIRED);
        assertThat(gate.usedToday()).isZero();
    }

    @Test
    void theFlagsReachTheVenueAndTheJournal() {
        LxClient client = connect(tracking(venue).audit(journal()));
        venue.quote(SOL, "sell", "100", "10");

        assertFails(client.placeAsync(BID.postOnly()), Outcome.REJECTED, ErrorCode.INVALID_REQUEST);
        assertFails(client.placeAsync(BID.reduceOnly()), Outcome.REJECTED, ErrorCode.INVALID_REQUEST);
        client.place(BID);
        client.place(Order.limit(SOL, Side.SELL, "101", "10").postOnly().reduceOnly());

        assertThat(journalled(AuditKind.SEND, AuditField.FLAGS))
                .containsExactly("post_only", "reduce_only", "", "post_only reduce_only");
    }

    @Test
    void aBatchIsSignedTogetherAndEachOrderEndsByItself() {
        Sandbox signed = start(market().signer(WALLET.address().toString()));
        LxClient client = connect(signingTo(signed, WALLET).gate(gate));
        Order tooLarge = Order.limit(SOL, Side.BUY, "100", "41");

        List<CompletableFuture<OrderAck>> results =
                client.placeAllAsync(List.of(NAMED, tooLarge, BID.withClientOrderId("b"), NAMED));

        assertThat(results.get(0).join().orderId()).isEqualTo("ord-1");
        assertFails(results.get(1), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION);
        assertThat(results.get(2).join().orderId()).isEqualTo("ord-2");
        assertFails(results.get(3), Outcome.REFUSED, ErrorCode.INVALID_REQUEST);
        assertThat(client.metrics().signing().count()).isOne();
        assertThat(gate.usedToday()).isEqualTo("2000");
    }
}

package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.cache.Ladder;
import io.lxdesk.cache.OrderCache;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.VenueOrder;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SigningTest extends Desk {
    private final ScriptedWallet wallet = new ScriptedWallet();

    @Test
    void theVenueAcceptsASignedOrderAndTheJournalTellsItsStory() {
        Sandbox venue = signedVenue();
        OrderAck ack = connect(signingTo(venue, wallet).audit(journal())).place(RESTING);

        assertThat(story()).containsExactly("DECISION allow", "SIGNATURE signed", "SEND", "REPLY accepted");
        List<JournalRecord> records = records();
        assertThat(records)
                .extracting(r -> r.get(AuditField.TRACE))
                .containsOnly(records.get(0).get(AuditField.TRACE));
        assertThat(records.get(2).get(AuditField.SIGNATURE))
                .isEqualTo(received(venue, PLACE).get(0).at("/params/signature").asText());
        assertThat(ack.clientOrderId()).endsWith("-" + venue.orders().get(0).nonce());
        assertThat(wallet.requests.get(0).message())
                .isInstanceOfSatisfying(
                        OrderMessage.class, m -> assertThat(m.order()).isEqualTo(RESTING));
    }

    @Test
    void aSignatureFromAnotherKeyOrOverAnotherOrderIsNeverSent() {
        Sandbox venue = signedVenue();
        PolicyGate gate = policy("dailyLimit: 5000").build();
        LxClient client = connect(signingTo(venue, wallet).gate(gate));

        wallet.behaviour = LocalKeyWallet.fromHex("22".repeat(32))::sign;
        assertThat(assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.SIGNING_FAILED))
                .hasMessageContaining("recovers to");
        wallet.behaviour = request -> WALLET.sign(wallet.requests.get(0));
        assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.SIGNING_FAILED);

        assertThat(received(venue, PLACE)).isEmpty();
        assertThat(gate.usedToday()).isZero();
    }

    @Test
    void aSlowWalletTimesOutWithoutHoldingUpOtherOrders() {
        LxClient client = connect(signingTo(signedVenue(), wallet).heartbeatInterval(Duration.ofHours(1)));
        CompletableFuture<Signature> never = new CompletableFuture<>();
        wallet.behaviour = request -> never;
        CompletableFuture<OrderAck> stuck = client.placeAsync(RESTING);
        await().until(() -> wallet.requests.size() == 1);
        wallet.behaviour = WALLET::sign;

        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-1");
        clock.advance(Duration.ofSeconds(30));

        assertFails(stuck, Outcome.REFUSED, ErrorCode.SIGNING_TIMEOUT);
        await().until(never::isCancelled);
    }

    @Test
    void theTextOfAWalletsExceptionStaysOutOfTheJournal() {
        LxClient client = connect(signingTo(signedVenue(), wallet).audit(journal()));
        wallet.behaviour = request -> {
            throw new IllegalStateException("canary");
        };

        assertThat(assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.SIGNING_FAILED))
                .hasMessageNotContaining("canary");
        assertThat(story()).containsExactly("DECISION allow", "SIGNATURE failed", "NO_REPLY refused");
        assertThat(records().toString()).doesNotContain("canary").doesNotContain(Sandbox.API_SECRET);
    }

    @Test
    void everyTickIsCheckedSignedSentAndAuditedAsTheSameValue() {
        Sandbox venue = own(Sandbox.builder()
                .clock(clock)
                .signer(WALLET.address().toString())
                .market("YES-USD", "0.001", "1")
                .start());
        LxClient client = connect(signingTo(venue, wallet)
                .gate(policy("dailyLimit: 499.5").build())
                .audit(journal()));
        List<BigDecimal> ticks = IntStream.rangeClosed(1, 999)
                .mapToObj(i -> BigDecimal.valueOf(i, 3).stripTrailingZeros())
                .toList();

        ticks.stream()
                .map(price -> client.placeAsync(Order.limit("YES-USD", Side.BUY, price.toPlainString(), "1")))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(venue.orders()).extracting(VenueOrder::price).containsExactlyInAnyOrderElementsOf(ticks);
        assertThat(records())
                .filteredOn(r -> r.kind() == AuditKind.SEND)
                .allMatch(r -> r.get(AuditField.VALUE).equals(r.get(AuditField.PRICE)))
                .extracting(r -> new BigDecimal(r.get(AuditField.PRICE)))
                .containsExactlyInAnyOrderElementsOf(ticks);
        assertThat(assertFails(
                        client.placeAsync(Order.limit("YES-USD", Side.BUY, "0.5105", "1")),
                        Outcome.REFUSED,
                        ErrorCode.INVALID_REQUEST))
                .hasMessage("price 0.5105 is not a multiple of the tick size 0.001");
        assertThat(wallet.requests).hasSize(999);
    }

    @Test
    void noNonceRepeatsUnderAFrozenClockWhilePrimingOrAfterARestartInThePast() {
        Sandbox venue = signedVenue();
        try (LxClient client = signingTo(venue, wallet).connect();
                OrderCache cache =
                        OrderCache.builder(client, new BigDecimal("1e9")).build()) {
            CompletableFuture<Void> primed = cache.prime(Ladder.around("ETH-USD", "3000", "1", 250, "1"));
            race(8, thread -> {
                for (int round = 0; round < 10; round++) {
                    Stream.generate(() -> client.placeAsync(RESTING))
                            .limit(125)
                            .toList()
                            .forEach(CompletableFuture::join);
                }
            });
            primed.join();
        }
        clock.stepWallClock(Duration.ofHours(-1));
        LxClient restarted = connect(signingTo(venue, wallet));
        IntStream.range(0, 100).forEach(i -> restarted.place(RESTING));

        assertThat(wallet.requests.stream()
                        .map(r -> ((OrderMessage) r.message()).nonce())
                        .distinct()
                        .count())
                .isEqualTo(10_600);
        assertThat(venue.orders()).hasSize(10_100);
    }
}

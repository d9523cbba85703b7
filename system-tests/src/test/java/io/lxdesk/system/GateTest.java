package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.PresignedOrder;
import io.lxdesk.RawRequest;
import io.lxdesk.Side;
import io.lxdesk.policy.Approval;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class GateTest extends Desk {
    private static final String TIERS = "dailyLimit: 100000\ntiers: [{upTo: 5000, approvals: 0}, {approvals: 2}]";
    private static final Order LARGE = Order.limit("BTC-USD", Side.BUY, "49000", "1");

    private final ScriptedWallet wallet = new ScriptedWallet();
    private final CompletableFuture<Approval> answer = new CompletableFuture<>();
    private final CompletableFuture<List<Order>> asked = new CompletableFuture<>();
    private final PolicyGate gate = policy(TIERS)
            .approver((orders, required) -> {
                asked.complete(orders);
                return answer;
            })
            .build();

    @Test
    void whatCannotBeValuedIsDeniedBeforeSigning() {
        Sandbox venue = own(Sandbox.builder()
                .clock(clock)
                .market("ETH-BTC", "0.0001", "0.01")
                .start());
        LxClient client = connect(signingTo(venue, wallet)
                .gate(policy("maxOrderValue: 10").build())
                .audit(journal()));
        List<Order> orders =
                List.of(Order.market("BTC-USD", Side.BUY, "0.00001"), Order.limit("ETH-BTC", Side.BUY, "0.05", "1"));

        for (Order order : orders) {
            assertThat(assertFails(client.placeAsync(order), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION))
                    .hasMessageContaining("cannot be valued");
        }
        for (CompletableFuture<PresignedOrder> presigned :
                client.presigner(BigDecimal.TEN).presign(orders, Duration.ofMinutes(1))) {
            assertThat(assertFails(presigned, Outcome.REFUSED, ErrorCode.POLICY_VIOLATION))
                    .hasMessageContaining("cannot be valued");
        }

        assertThat(wallet.requests).isEmpty();
        assertThat(story()).hasSize(4).containsOnly("DECISION deny");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lx_placeOrder", "LX_PLACEORDER", "lx_placeOrders", "lx_modifyOrder", "lx_withdraw"})
    void aRawRequestCannotBypassThePolicy(String method) {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).gate(gate).audit(journal()));

        assertFails(
                client.requestAsync(RawRequest.of(method, Map.of("market", "BTC-USD"))),
                Outcome.REFUSED,
                ErrorCode.POLICY_VIOLATION);

        assertThat(story()).containsExactly("DECISION deny");
        assertThat(client.request("lx_ping", Map.of())).contains("timestamp");
        assertThat(received(venue, method)).isEmpty();
    }

    @Test
    void anOrderIsSignedOnlyOnceApprovedAndHoldsUpNoOther() {
        LxClient client = connect(signingTo(signedVenue(), wallet).gate(gate).audit(journal()));
        CompletableFuture<OrderAck> large = client.placeAsync(LARGE);

        assertThat(asked.join()).containsExactly(LARGE);
        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-1");
        assertThat(wallet.requests).hasSize(1);
        answer.complete(Approval.grantedBy("risk", "desk-head"));

        assertThat(large.join().orderId()).isEqualTo("ord-2");
        assertThat(records())
                .filteredOn(r -> r.kind() == AuditKind.APPROVAL)
                .extracting(r -> r.get(AuditField.APPROVERS))
                .containsExactly("desk-head, risk");
    }

    @ParameterizedTest
    @CsvSource({
        "rejected,APPROVAL_REJECTED",
        "one approver twice,APPROVAL_REJECTED",
        "no answer,APPROVAL_REJECTED",
        "halted,POLICY_VIOLATION",
        "tier raised,POLICY_VIOLATION"
    })
    void aWaitingOrderIsNeitherSignedNorCountedIf(String what, ErrorCode code) {
        LxClient client = connect(signingTo(signedVenue(), wallet).gate(gate));
        CompletableFuture<OrderAck> large = client.placeAsync(LARGE);
        asked.join();
        assertThat(gate.usedToday()).isEqualByComparingTo("49000");

        switch (what) {
            case "rejected" -> answer.complete(Approval.rejectedBy("risk", "too large"));
            case "one approver twice" -> answer.complete(Approval.grantedBy("risk", "RISK "));
            case "no answer" -> clock.advance(Duration.ofMinutes(5));
            case "halted" -> gate.halt("drill");
            default -> gate.update(Policy.parse("tiers: [{approvals: 3}]"));
        }
        if (code == ErrorCode.POLICY_VIOLATION) {
            answer.complete(Approval.grantedBy("risk", "desk-head"));
        }

        assertFails(large, Outcome.REFUSED, code);
        assertThat(wallet.requests).isEmpty();
        assertThat(gate.usedToday()).isZero();
    }

    @Test
    void aHaltDuringSigningStopsTheOrderButNotACancel() {
        Sandbox venue = signedVenue();
        LxClient client = connect(signingTo(venue, wallet).gate(gate));
        OrderAck resting = client.place(RESTING);
        wallet.behaviour = request -> {
            gate.halt("drill");
            return WALLET.sign(request);
        };

        assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION);

        assertThat(client.cancel(resting.ref()).status()).isEqualTo(OrderStatus.CANCELLED);
        assertThat(received(venue, PLACE)).hasSize(1);
    }

    @Test
    void aGateThatFailsDenies() {
        PolicyGate failing = policy(TIERS)
                .clock(() -> {
                    throw new InternalError("fault");
                })
                .build();
        LxClient client = connect(to(venue()).gate(failing));

        assertThat(assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.POLICY_VIOLATION))
                .hasMessageContaining("the gate failed");
        assertThat(client.poolStatus().pendingRequests()).isZero();
    }

    @Test
    void racingThreadsCannotOverspendTheDay() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).gate(gate).poolSize(3));

        race(8, thread -> IntStream.range(0, 50).forEach(i -> client.tryPlace(RESTING, IGNORE)));

        await().until(() -> client.poolStatus().pendingRequests() == 0);
        assertThat(venue.orders()).hasSize(20);
        assertThat(gate.usedToday()).isEqualByComparingTo("98000");
    }

    @ParameterizedTest
    @EnumSource(names = {"DECISION", "SIGNATURE", "SEND"})
    void anOrderWhoseRecordCannotBeWrittenIsNotSentButCancelsAre(AuditKind failing) {
        Sandbox venue = signedVenue();
        AtomicBoolean broken = new AtomicBoolean();
        LxClient client = connect(signingTo(venue, wallet).gate(gate).audit(event -> {
            if (broken.get() && event.kind() == failing) {
                throw new IllegalStateException("disk full");
            }
        }));
        OrderAck resting = client.place(RESTING);
        broken.set(true);

        assertFails(client.placeAsync(RESTING), Outcome.REFUSED, ErrorCode.AUDIT_FAILED);

        assertThat(client.cancel(resting.ref()).status()).isEqualTo(OrderStatus.CANCELLED);
        assertThat(received(venue, PLACE)).hasSize(1);
        assertThat(gate.usedToday())
                .as("the one is refused and the other cancelled")
                .isZero();
        assertThat(heard.errors.get(0)).hasMessageContaining("disk full");
    }
}

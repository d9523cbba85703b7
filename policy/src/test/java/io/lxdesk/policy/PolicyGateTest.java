package io.lxdesk.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.spi.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class PolicyGateTest {
    private static final String TIERS = "tiers: [{upTo: 10, approvals: 0}, {approvals: 2}]";
    private static final List<Order> ORDERS = List.of(Gates.worth("11"), Gates.worth("12"));

    private final CompletableFuture<Approval> answer = new CompletableFuture<>();
    private final List<Object> asked = new ArrayList<>();
    private final PolicyGate gate = Gates.builder(TIERS)
            .approver((orders, required) -> {
                asked.addAll(List.of(orders, required));
                return answer;
            })
            .build();

    @Test
    void anUpdateAppliesAtOnceAndKeepsTheDaysUse() {
        Gates.admit(gate, "8");
        gate.update(Policy.parse("dailyLimit: 5"));
        assertThat(Gates.admit(gate, "1").reason())
                .isEqualTo("value 1 USD on top of 8 USD used today is above dailyLimit 5 USD");
    }

    @Test
    void anUpdateToAnotherCurrencyIsRefusedAndChangesNothing() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gate.update(Policy.parse("currency: EUR")))
                .withMessageContaining("cannot change from USD");
        assertThat(Gates.admit(gate, "1").isAllowed()).isTrue();
    }

    @Test
    void aHaltDeniesEverythingThroughAnUpdateUntilResumed() {
        Verdict pending = Gates.admit(gate, "3");
        gate.halt("fat finger");
        gate.update(Policy.parse("maxOrderValue: 5"));
        assertThat(gate.isHalted()).isTrue();
        assertThat(Gates.admit(gate, "1").reason()).isEqualTo("trading is halted: fat finger");
        assertThat(gate.dryRun(ORDERS, null)).extracting(Decision::rule).containsOnly("halt");
        gate.settle(Gates.worth("3"), pending, 0);
        gate.resume();
        assertThat(gate.isHalted()).isFalse();
        assertThat(Gates.admit(gate, "1").isAllowed()).isTrue();
        assertThat(gate.usedToday()).isOne();
    }

    @Test
    void withNoApproverOnlyOrdersThatNeedNoneGo() {
        PolicyGate alone = Gates.builder(TIERS).build();
        assertThat(Gates.admit(alone, "10").isAllowed()).isTrue();
        assertThat(Gates.admit(alone, "11"))
                .extracting(Verdict::isAllowed, Verdict::rule, Verdict::reason)
                .containsExactly(false, "tiers", "its tier needs 2 approvals, and no approver is configured");
        assertRejected(alone.approve(ORDERS, 2), "no approver is configured");
    }

    @Test
    void judgingStatesTheNeedAndAsksNobody() {
        assertThat(Gates.admit(gate, "11"))
                .extracting(Verdict::isAllowed, Verdict::approvalsRequired)
                .containsExactly(true, 2);
        assertThat(asked).isEmpty();
    }

    @Test
    void theApproverIsAskedOnceForABatchAndEachPersonCountsOnce() {
        CompletableFuture<List<String>> names = gate.approve(ORDERS, 2);
        assertThat(asked).containsExactly(ORDERS, 2);
        assertThat(names).isNotDone();
        answer.complete(Approval.grantedBy("Ann", " ann ", "Bo"));
        assertThat(names).isCompletedWithValue(List.of("Ann", "Bo"));
    }

    @Test
    void anApproverNeedsAName() {
        assertThatIllegalArgumentException().isThrownBy(() -> Approval.grantedBy("Ann", " "));
    }

    @Test
    void aRejectionCarriesItsNameAndReason() {
        answer.complete(Approval.rejectedBy("Bo", "too large"));
        assertRejected(gate.approve(ORDERS, 2), "rejected by Bo: too large");
    }

    @Test
    void anApproverThatAnswersNothingGrantsNothing() {
        answer.complete(null);
        assertThat(gate.approve(ORDERS, 2)).isCompletedExceptionally();
    }

    @Test
    void theApproverSeesThatTheClientStoppedWaiting() {
        gate.approve(ORDERS, 2).cancel(false);
        assertThat(answer).isCancelled();
    }

    private static void assertRejected(CompletableFuture<?> names, String reason) {
        assertThatThrownBy(() -> names.getNow(null))
                .cause()
                .hasMessageContaining(reason)
                .isInstanceOfSatisfying(
                        LxException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.APPROVAL_REJECTED));
    }
}

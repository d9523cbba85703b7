package io.lxdesk.custody;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.custody.CustodyRequest.State;
import io.lxdesk.sandbox.FakeCustodian.Signing;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.AuditField;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A request's life, which is the same at each custodian. */
@ParameterizedClass
@EnumSource(Kind.class)
class SigningTest extends Rig {
    @Parameter
    Kind kind;

    @BeforeEach
    void open() {
        start(kind);
    }

    private CompletableFuture<Signature> held(long nonce) {
        fake.faults().requireApproval(true);
        CompletableFuture<Signature> signature = wallet.sign(request(nonce));
        reach(State.AWAITING_APPROVAL);
        return signature;
    }

    private void assertCancelledThere() {
        reach(State.CANCELLED);
        assertThat(fake.signings()).extracting(Signing::status).containsExactly(kind.cancelled);
        await().until(() -> custodian.pending().isEmpty());
    }

    @Test
    void signsAndLeavesRecordsAndMetrics() {
        assertSigned(wallet.sign(request(1)), 1);

        Signing there = fake.signings().get(0);
        assertThat(wallet.address()).hasToString(fake.address());
        assertThat(audit.statuses()).startsWith("requested", "pending").endsWith("signed");
        assertThat(audit.records.get(audit.records.size() - 1))
                .containsEntry(AuditField.CUSTODY, kind.name().toLowerCase(Locale.ROOT))
                .containsEntry(AuditField.CUSTODY_REQUEST_ID, there.externalId())
                .containsEntry(AuditField.PROVIDER_ID, there.id());
        assertThat(custodian.pending()).isEmpty();
        assertThat(custodian.signingLatency().count()).isEqualTo(1);
        assertThat(scrape(custodian).replace("lxdesk_custodian_", "").lines())
                .contains(
                        "requests_total{state=\"signed\"} 1",
                        "signing_seconds_count 1",
                        "calls_total{result=\"ok\"} " + fake.calls().size());
    }

    @Test
    void aHighSComesBackLow() {
        Signature plain = result(wallet.sign(request(1)));
        fake.faults().signNextWithHighS();

        Signature again = result(wallet.sign(new SignRequest("other", order(1), START.plus(FAR))));

        assertThat(fake.signings()).hasSize(2);
        assertThat(again.toHex()).isEqualTo(plain.toHex());
    }

    @Test
    void anotherKeysSignatureIsRefused() {
        fake.faults().signNextWithWrongKey();

        assertThat(assertFails(wallet.sign(request(1)), ErrorCode.SIGNING_FAILED))
                .hasMessageContaining("not to " + fake.address())
                .hasMessageContaining(fake.signings().get(0).id());
        reach(State.FAILED);
        assertThat(audit.statuses()).doesNotContain("signed");
    }

    @Test
    void anApprovalShowsWhileItIsAwaited() {
        CompletableFuture<Signature> signature = held(1);

        CustodyRequest shown = custodian.pending().get(0);
        assertThat(shown.state()).isEqualTo(State.AWAITING_APPROVAL);
        assertThat(shown.providerStatus()).isEqualTo(kind.awaitingApproval);
        assertThat(shown.messages()).containsExactly(order(1));
        assertThat(scrape(custodian)).contains("_requests_awaiting_approval 1\n");
        assertThat(signature).isNotDone();

        fake.approve(shown.providerId());
        assertSigned(signature, 1);
        assertThat(audit.statuses()).containsSubsequence("awaiting_approval", "signed");
    }

    @Test
    void aRejectionNamesTheRequest() {
        CompletableFuture<Signature> signature = held(1);
        String id = fake.signings().get(0).id();

        fake.reject(id);

        assertThat(assertFails(signature, ErrorCode.APPROVAL_REJECTED)).hasMessageContaining(id);
        reach(State.FAILED);
        assertThat(audit.records.get(audit.records.size() - 1))
                .containsEntry(AuditField.ERROR_CODE, "APPROVAL_REJECTED");
    }

    @Test
    void theCustodiansPolicyRefuses() {
        fake.faults().blockNext();

        // BitGo has no status of its own for that.
        assertFails(
                wallet.sign(request(1)), kind == Kind.BITGO ? ErrorCode.APPROVAL_REJECTED : ErrorCode.POLICY_VIOLATION);
    }

    @Test
    void theDeadlineCancelsItThere() {
        CompletableFuture<Signature> signature = held(1);

        pass(FAR);

        assertThat(assertFails(signature, ErrorCode.SIGNING_TIMEOUT)).hasMessageContaining(kind.awaitingApproval);
        assertCancelledThere();
    }

    @Test
    void aCallerWhoStopsWaitingCancelsItThere() {
        held(1).cancel(false);

        assertCancelledThere();
    }

    @Test
    void closingCancelsItThere() {
        CompletableFuture<Signature> signature = held(1);

        custodian.close();

        assertThat(fake.signings()).extracting(Signing::status).containsExactly(kind.cancelled);
        assertThat(audit.statuses()).endsWith("cancelled");
        assertFails(signature, ErrorCode.CLIENT_CLOSED);
        assertFails(wallet.sign(request(2)), ErrorCode.CLIENT_CLOSED);
        assertThrows(custodian::checkLogin, ErrorCode.CLIENT_CLOSED);
    }

    @Test
    void aCancellationOutlastsAnOutage() {
        CompletableFuture<Signature> signature = held(1);
        fake.faults().failNext(5, 502);

        signature.cancel(false);

        assertCancelledThere();
    }

    @Test
    void anUnknownStatusIsPendingUntilTheDeadline() {
        fake.faults().stallNextIn("NEVER_SEEN");
        CompletableFuture<Signature> signature = wallet.sign(request(1));
        assertThat(reach(State.PENDING).providerStatus()).isEqualTo("NEVER_SEEN");
        int calls = fake.calls().size();
        passUntil(() -> fake.calls().size() >= calls + 3);
        assertThat(signature).isNotDone();

        pass(FAR);

        assertThat(assertFails(signature, ErrorCode.SIGNING_TIMEOUT)).hasMessageContaining("NEVER_SEEN");
        assertCancelledThere();
    }

    @Test
    void pollsSlowDown() {
        fake.faults().stallNextIn("NEVER_SEEN");
        wallet.sign(request(1));
        reach(State.PENDING);
        int calls = fake.calls().size();
        long startNs = nanos.get();

        passUntil(() -> fake.calls().size() >= calls + 8);

        // At least the second wait to the eighth: 150 ms, growing by half.
        assertThat(Duration.ofNanos(nanos.get() - startNs)).isGreaterThan(Duration.ofMillis(4800));
    }

    @Test
    void aRequestPastItsDeadlineIsNeverSent() {
        int calls = fake.calls().size();

        assertFails(wallet.sign(new SignRequest("late", order(1), START)), ErrorCode.SIGNING_TIMEOUT);

        await().until(() -> custodian.pending().isEmpty());
        assertThat(callsAfter(calls)).isEmpty();
    }

    @Test
    void aRequestThatCannotBeRecordedIsNeverSent() {
        int calls = fake.calls().size();
        audit.broken = true;

        assertFails(wallet.sign(request(1)), ErrorCode.AUDIT_FAILED);

        reach(State.FAILED);
        assertThat(callsAfter(calls)).isEmpty();
    }

    @Test
    void aBatchComesBackInOrder() {
        List<Signature> signatures = result(wallet.signAll(requests(12)));

        assertThat(signatures).hasSize(12);
        for (int i = 0; i < 12; i++) {
            assertThat(signatures.get(i).recover(order(i + 1).digest())).contains(wallet.address());
        }
        assertThat(result(wallet.signAll(List.of()))).isEmpty();
    }

    @Test
    void oneRejectionInABatchCancelsTheRest() {
        fake.faults().requireApproval(true);
        CompletableFuture<List<Signature>> batch = wallet.signAll(requests(3));
        passUntil(() -> custodian.pending().stream()
                        .filter(one -> one.state() == State.AWAITING_APPROVAL)
                        .count()
                == 3);

        fake.reject(fake.signings().get(1).id());

        assertFails(batch, ErrorCode.APPROVAL_REJECTED);
        passUntil(() -> custodian.pending().isEmpty());
        assertThat(fake.signings())
                .extracting(Signing::status)
                .filteredOn(kind.cancelled::equals)
                .hasSize(2);
    }

    @Test
    void aListenerMayCloseTheCustodian() {
        fake.faults().requireApproval(true);
        custodian = own(onFake(kind.login(fake))
                .listener(request -> {
                    heard.add(request);
                    if (request.state() == State.AWAITING_APPROVAL) {
                        custodian.close();
                    }
                })
                .build());

        assertFails(kind.wallet(custodian).sign(request(1)), ErrorCode.CLIENT_CLOSED);

        assertCancelledThere();
    }
}

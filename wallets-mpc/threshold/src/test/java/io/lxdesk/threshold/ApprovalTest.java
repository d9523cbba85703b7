package io.lxdesk.threshold;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.policy.Approval;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.AuditField;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.rpc.SigningHeader;
import io.lxdesk.threshold.internal.rpc.SigningItem;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ApprovalTest extends MockRig {
    private ThresholdWallet walletThatNeedsApproval(int size) {
        start(size);
        newKey(KeyScheme.ECDSA, 2, cluster.cluster().ids().toArray(Integer[]::new));
        setPolicy("tiers: [{upTo: 1000, approvals: 0}, {approvals: 2}]");
        return trader.wallet(KEY, "m", 0);
    }

    @Test
    void eachNodeNeedsItsOwnApproversAndRecordsThem() {
        ThresholdWallet wallet = walletThatNeedsApproval(2);
        approver = (orders, required) -> CompletableFuture.completedFuture(Approval.rejectedBy("ann", "too large"));
        assertThat(assertFails(
                        ErrorCode.APPROVAL_REJECTED,
                        () -> wallet.sign(request(ORDER)).join()))
                .hasMessageContaining("rejected by ann: too large");
        approver = (orders, required) -> CompletableFuture.completedFuture(Approval.grantedBy("ann"));
        assertThat(assertFails(
                        ErrorCode.APPROVAL_REJECTED,
                        () -> wallet.sign(request(ORDER)).join()))
                .hasMessageContaining("2 distinct approvers");
        assertThat(story(1)).doesNotContain("sign signed");

        AtomicInteger asked = new AtomicInteger();
        approver = (orders, required) -> {
            asked.incrementAndGet();
            return CompletableFuture.completedFuture(Approval.grantedBy("ann", "bob"));
        };
        RawClient thief = thief();
        SigningHeader header = header(shareOf(1, KEY).conf, 1, 2);
        SigningItem item = item(ORDER);
        byte[] approve = header.write().list(List.of(item), SigningItem::write).toBytes();
        beforeRecord = (node, event) -> {
            throw new IllegalStateException("the disk is full");
        };
        assertRefused(ErrorCode.AUDIT_FAILED, "journal", thief.call(1, Frame.Type.APPROVE, approve));
        beforeRecord = (node, event) -> {};
        assertRefused(ErrorCode.APPROVAL_REJECTED, "has not been approved", thief.sign(1, header, List.of(), item));

        thief.call(1, Frame.Type.APPROVE, approve).join();
        int before = asked.get();
        thief.call(1, Frame.Type.APPROVE, approve).join();
        assertThat(asked).as("an approved order is not put to people again").hasValue(before);
        assertRefused(ErrorCode.APPROVAL_REJECTED, "has not been approved", thief.sign(2, header, List.of(), item));
        assertRefused(
                ErrorCode.APPROVAL_REJECTED, "has not been approved", thief.sign(1, header, List.of(), item(ORDER)));

        assertSigns(wallet);
        assertThat(journals.get(2))
                .anySatisfy(record -> assertThat(record)
                        .containsEntry(AuditField.STATUS, "granted")
                        .containsEntry(AuditField.APPROVERS, "ann, bob"));
    }

    @Test
    void waitingRequestsEndAtTheirDeadlineOrWhenTheClientCloses() {
        ThresholdWallet wallet = walletThatNeedsApproval(2);
        List<CompletableFuture<Approval>> questions = new CopyOnWriteArrayList<>();
        approver = (orders, required) -> {
            CompletableFuture<Approval> question = new CompletableFuture<>();
            questions.add(question);
            return question;
        };
        List<CompletableFuture<Signature>> waiting =
                Stream.generate(() -> wallet.sign(request(ORDER))).limit(32).toList();
        await().until(() -> questions.size() == 64);

        // Every signing thread is taken, so this one is still in the queue at its deadline.
        assertFails(
                ErrorCode.SIGNING_TIMEOUT,
                () -> wallet.sign(new SignRequest("late", request(ORDER).message(), now.plusMillis(1)))
                        .join());
        assertThat(waiting).noneMatch(CompletableFuture::isDone);

        trader.close();
        waiting.forEach(signature -> assertFails(ErrorCode.CLIENT_CLOSED, signature::join));
        assertFails(ErrorCode.CLIENT_CLOSED, () -> wallet.sign(request(ORDER)).join());
        await().until(() -> questions.stream().allMatch(CompletableFuture::isCancelled));
        assertThat(faults).isEmpty();
    }
}

package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Amendment;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Order;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderState;
import io.lxdesk.Outcome;
import io.lxdesk.Side;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalBuilder;
import io.lxdesk.audit.JournalKeys;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a client and its journal do together. */
class JournalledDeskTest extends TrackingDesk {
    private final Sandbox venue = start(market());

    private JournalBuilder audit() {
        return Journal.builder(dir.resolve("audit"));
    }

    @Test
    void aDiskThatIsNearlyFullStopsNewOrdersAndStillRecordsCancels() {
        AtomicLong free = new AtomicLong(1L << 30);
        List<String> problems = new CopyOnWriteArrayList<>();
        LxClient client = connect(tracking(venue)
                .audit(own(audit().freeSpace(free::get).onProblem(problems::add).open())));
        client.place(BID.withClientOrderId("a"));
        free.set(40 << 20);
        await().until(() -> !problems.isEmpty());

        assertFails(client.placeAsync(BID), Outcome.REFUSED, ErrorCode.AUDIT_FAILED);
        client.cancel(A);

        assertThat(received(venue, PLACE)).hasSize(1);
        assertThat(gate.usedToday()).isZero();
        assertThat(problems.get(0)).endsWith("40 MiB free, which is under its reserve of 64 MiB");
        assertThat(story()).endsWith("SEND", "REPLY accepted", "ORDER cancelled");
    }

    @Test
    void everyStepOfAnOrdersLifeNamesItsSymbolTraderAndStrategyAndIsInItsStory() {
        LxClient client = connect(tracking(venue).audit(journal()));
        client.place(BID.withClientOrderId("a").withTrader("ann").withStrategy("maker"));
        client.place(Order.limit(SOL, Side.BUY, "50", "1").withTrader("bo"));
        venue.trade(SOL, "sell", "100", "3");
        await().until(() -> fills().size() == 1);
        client.amend(Amendment.of(A).withQuantity("20"));
        client.cancel(A);
        awaitState(OrderState.CANCELLED);

        List<JournalRecord> story =
                JournalReader.of(dir.resolve("audit")).trace("a").get(0).records();

        assertThat(story)
                .extracting(record -> record.kind() + " " + record.get(AuditField.OPERATION))
                .contains("DECISION place", "SEND place", "REPLY place", "FILL ", "DECISION amend", "SEND amend")
                .contains("REPLY amend", "SEND cancel", "REPLY cancel", "ORDER ");
        assertThat(story)
                .isEqualTo(records().stream()
                        .filter(record -> !record.get(AuditField.TRADER).equals("bo"))
                        .toList())
                .extracting(record -> Stream.of(AuditField.SYMBOL, AuditField.TRADER, AuditField.STRATEGY)
                        .map(record::get)
                        .toList())
                .containsOnly(List.of(SOL, "ann", "maker"));
    }

    @Test
    void anOrderWhoseDayHasExpiredIsTakenOverWithItsFillsItsTermsAndItsCancel() {
        AtomicLong now = new AtomicLong(TimeUnit.DAYS.toNanos(20_000));
        JournalBuilder audit = audit().clock(now::get).encrypt(JournalKeys.of("k", new byte[32]));
        try (Journal journal = audit.open();
                LxClient first = tracking(venue).audit(journal).connect()) {
            first.place(BID.withClientOrderId("a"));
            first.amend(Amendment.of(A).withQuantity("15"));
            venue.trade(SOL, "sell", "100", "3");
            await().until(() -> fills().size() == 1);
            first.amend(Amendment.of(A).withQuantity("20"));
            venue.faults().dropBefore(CANCEL);
            assertFails(first.cancelAsync(A), Outcome.UNKNOWN, ErrorCode.CONNECTION_LOST);
        }
        for (int day = 0; day < 2; day++) {
            now.addAndGet(TimeUnit.DAYS.toNanos(1));
            try (Journal journal = audit.retainDays(1).open()) {
                journal.append(new AuditEvent().begin(AuditKind.HALT));
            }
        }
        assertThat(JournalReader.of(dir.resolve("audit")).verify().first()).isGreaterThan(10);

        LxClient second = connect(tracking(venue).audit(own(audit.open())));

        awaitState(OrderState.CANCELLED);
        assertThat(tracked(second, A).order().quantity()).isEqualByComparingTo("20");
        assertThat(tracked(second, A).fills()).hasSize(1);
        assertThat(fills()).hasSize(1);
        assertThat(gate.usedToday()).isEqualTo("300");
    }

    @Test
    void theStoryOfAnOrderThatAHaltCancelledHasTheHalt() {
        Journal journal = journal();
        PolicyGate halting = own(policy("dailyLimit: 5000").audit(journal).build());
        LxClient client = connect(tracking(venue).gate(halting).audit(journal));
        client.place(BID.withClientOrderId("a"));
        halting.halt("ops", "drill");
        awaitState(OrderState.CANCELLED);
        halting.resume("ops", "over");

        assertThat(JournalReader.of(dir.resolve("audit")).trace("a").get(0).records())
                .extracting(record -> record.kind() + " " + record.get(AuditField.STATUS))
                .containsSubsequence("REPLY accepted", "HALT halted", "SEND ", "ORDER cancelled")
                .doesNotContain("HALT normal");
    }

    @Test
    void aCancelWithNoOutcomeDoesNotFallOnALaterOrderWithItsId() {
        Journal journal = journal();
        try (LxClient first = tracking(venue)
                .audit(event -> {
                    if (event.kind() != AuditKind.REPLY || !"cancel".contentEquals(event.text(AuditField.OPERATION))) {
                        journal.append(event);
                    }
                })
                .connect()) {
            first.cancel(OrderRef.byOrderId(SOL, first.place(BID).orderId()));
        }
        Sandbox restarted = start(market());
        try (LxClient second = tracking(restarted).audit(journal).connect()) {
            second.place(BID.withClientOrderId("a"));
        }
        assertThat(journalled(AuditKind.REPLY, AuditField.ORDER_ID))
                .hasSize(2)
                .containsOnly(restarted.orders().get(0).orderId());

        LxClient third = connect(tracking(restarted).audit(journal));
        Instant later = clock.instant().plusSeconds(10);
        passTimeUntil(third, () -> clock.instant().isAfter(later));

        assertThat(received(restarted, CANCEL)).isEmpty();
        assertThat(tracked(third, A).state()).isEqualTo(OrderState.OPEN);
    }
}

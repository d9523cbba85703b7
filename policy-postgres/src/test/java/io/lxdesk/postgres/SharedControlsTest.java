package io.lxdesk.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.Approvals;
import io.lxdesk.policy.ApproverKey;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.policy.TradingState.Mode;
import io.lxdesk.spi.ApprovalQuestion;
import io.lxdesk.spi.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class SharedControlsTest extends Hosts {
    private static final String ANY = "dailyLimit: 1000";

    @Test
    void aHaltReachesEveryHostAndOneThatStartsLater() {
        PolicyGate first = host("a", ANY);
        PolicyGate second = host("b", ANY);

        first.halt("ann", "fat finger");

        await().until(second::isHalted);
        assertThat(admit(host("c", ANY), worth(1)).reason()).isEqualTo("trading is halted by ann: fat finger");
        second.resume("bo", "");
        trade(first, worth(1));
    }

    @Test
    void withoutTheDatabaseAHaltHoldsHereAndGoesOutLaterAndAResumptionFails() throws IOException {
        PolicyGate first = host("a", ANY);
        PolicyGate second = host("b", ANY);
        server.stop();

        assertThatThrownBy(() -> first.halt("ann", "")).hasMessageContaining("it holds on this host");
        assertThatThrownBy(() -> first.resume("ann", "")).isInstanceOf(UncheckedIOException.class);
        assertThat(List.of(first.isHalted(), second.isHalted())).containsExactly(true, false);
        first.close();
        server.start();
        host("a", ANY);

        await().until(second::isHalted);
    }

    @Test
    void aHaltThatCannotBeStoredHereStillGoesOut() throws IOException {
        PolicyGate first = host("a", ANY);
        PolicyGate second = host("b", ANY);
        Files.createDirectory(dir.resolve("a/records.draft"));

        assertThatThrownBy(() -> first.halt("ann", "")).isInstanceOf(UncheckedIOException.class);

        await().until(second::isHalted);
    }

    @Test
    void aHostDoesNotEndAHaltThatItHasNotHeardOfAndVoidsItsCacheForOneThatItMissed() {
        PolicyGate first = host("a", ANY);
        PolicyGate behind = host("b", ANY);
        // Closed, it no longer listens, but can still be told to resume.
        behind.close();
        first.halt("ann", "");

        assertThatIllegalStateException()
                .isThrownBy(() -> behind.resume("bo", ""))
                .withMessageContaining("changed meanwhile");
        assertThat(first.isHalted()).isTrue();

        long voidings = behind.voidings(false);
        first.resume("ann", "");
        assertThat(host("b", ANY).voidings(false)).isGreaterThan(voidings);
    }

    @Test
    void underReduceOnlyOneHostClosesAnothersPositionOnce() {
        PolicyGate first = host("a", ANY);
        PolicyGate second = host("b", ANY);
        Order close = Order.limit("BTC-USD", Side.SELL, "1", "10");
        trade(first, Order.limit("BTC-USD", Side.BUY, "1", "10"));
        first.reduceOnly("ann", "");
        await().until(() -> second.tradingState().mode() == Mode.REDUCE_ONLY);

        trade(second, close);

        assertDenied(first, close, "reduceOnly");
    }

    @Test
    void aRequestIsApprovedFromAnotherHostAndItsLeaseIsFetchedFirst() throws IOException {
        ApproverKey ann = ApproverKey.generate();
        String yaml = ANY + "\napprovers: {ann: " + ann.publicKey() + "}\ntiers: [{approvals: 1}]";
        PolicyGate asking = host("a", yaml);
        Approvals elsewhere = host("b", yaml).approvals();
        CompletableFuture<Verdict> reserved = asking.approve(new ApprovalQuestion(
                        "place", "bo", List.of(), List.of(worth(800)), null, 1, NOON.plusSeconds(300)))
                .thenApply(grant -> admit(asking, worth(800)));
        await().until(() -> !elsewhere.pending().isEmpty());
        server.stop();
        server.start();
        ApprovalRequest request = await().ignoreException(UncheckedIOException.class)
                .until(elsewhere::pending, pending -> pending.size() == 1)
                .get(0);

        elsewhere.answer(request.id(), ann.approve(request));

        assertThat(reserved.join().reason()).isEmpty();
    }
}

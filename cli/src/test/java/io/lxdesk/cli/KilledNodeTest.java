package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.threshold.Signers;
import io.lxdesk.threshold.ThresholdWallet;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 10, unit = TimeUnit.MINUTES)
class KilledNodeTest extends ClusterTerminal {
    @Test
    void signingUnderLoadOutlivesOneNodeAndFailsClearlyWithoutTwo() throws IOException {
        setUpCluster(3);
        nodes.start(1, 2, 3);
        generateKey();
        try (Signers signers = trader()) {
            ThresholdWallet wallet = signers.wallet(keyId, "m", 16);
            AtomicInteger signed = new AtomicInteger();
            AtomicInteger until = new AtomicInteger(Integer.MAX_VALUE);
            CompletableFuture<Void> load = CompletableFuture.allOf(Stream.generate(() -> CompletableFuture.runAsync(
                            () -> {
                                while (signed.incrementAndGet() < until.get()) {
                                    assertSigns(wallet);
                                }
                            },
                            task -> new Thread(task).start()))
                    .limit(4)
                    .toArray(CompletableFuture<?>[]::new));
            await().until(() -> signed.get() > 30 || load.isDone());

            nodes.kill(1);
            until.set(signed.get() + 40);
            load.join();

            nodes.kill(3);
            assertThatThrownBy(() -> assertSigns(wallet))
                    .cause()
                    .isInstanceOfSatisfying(
                            LxException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.INSUFFICIENT_SIGNERS));
            run(PLACE).isOneLineSaying(3, "needs 2 of nodes [1, 2, 3]; node 1: unreachable");
            assertThat(run("order cancel --symbol BTC-USD --order-id x --config @/desk.yaml")
                            .out())
                    .as("a cancel needs no signer")
                    .contains("-32000");

            nodes.start(1);
            assertSigns(wallet);
        }
        assertThat(run("audit export @/c/node-3/audit").exits(0).out()).contains("\"parties\":\"2 3\"");
    }

    /** Node 2 both deals and receives. Each attempt that fails must leave the old epoch able to sign. */
    @Test
    void aNodeKilledAtEachStepOfAReshareLosesNoKey() throws IOException {
        setUpCluster(4);
        nodes.start(1, 2, 3, 4);
        generateKey();
        String reshare = "keys reshare " + keyId + " --threshold 3 --nodes 2,3,4" + ADMIN;
        try (Signers signers = trader()) {
            ThresholdWallet wallet = signers.wallet(keyId, "m", 0);
            nodes.kill(2);
            for (String step : List.of("started", "committed", "dealt", "checked", "stored")) {
                nodes.startDoomed(2, step);
                assertThat(run(reshare).exit()).as(step).isNotZero();
                assertThat(nodes.awaitExit(2)).as(step).isEqualTo(NodeProcesses.HALTED);
                assertThat(key().path("epoch").asInt()).as(step).isEqualTo(1);
                assertSigns(wallet);
            }

            // It dies having erased its old share, and before it has told anyone.
            nodes.startDoomed(2, "activated");
            run(reshare).exits(0);
            assertThat(nodes.awaitExit(2)).isEqualTo(NodeProcesses.HALTED);
            nodes.start(2);

            await().untilAsserted(() ->
                    assertThat(key().findValuesAsText("state")).containsExactly("ready", "ready", "ready"));
            nodes.kill(1);
            assertThat(key().path("threshold").asInt()).isEqualTo(3);
            assertThat(key().path("address").asText()).isEqualTo(address);
            assertSigns(wallet);
        }
    }
}

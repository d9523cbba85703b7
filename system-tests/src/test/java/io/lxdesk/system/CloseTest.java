package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ClientBuilder;
import io.lxdesk.ConnectionInfo;
import io.lxdesk.Credentials;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.SendResult;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Signature;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.ws.JsonRpcDialect;
import io.netty.channel.epoll.Epoll;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CloseTest extends Desk {
    @Test
    void closingEndsPendingCallsAndThreadsAndMayBeRepeated() {
        Sandbox venue = venue();
        LxClient client = to(venue).requestTimeout(Duration.ofMillis(50)).connect();
        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> pending = client.placeAsync(RESTING);
        await().until(() -> venue.orders().size() == 1);

        client.close();
        client.close();

        assertThat(pending).isDone();
        assertFails(pending, Outcome.UNKNOWN, ErrorCode.CLIENT_CLOSED);
        assertThat(threads("lxdesk-io")).isEmpty();
        assertThat(client.tryPlace(RESTING, IGNORE)).isSameAs(SendResult.CLOSED);
        assertThat(states(client)).containsExactly(ConnectionInfo.State.CLOSED);
        await().until(() -> venue.connections() == 0);
    }

    @Test
    void closingLetsSentRequestsBeAnswered() {
        Sandbox venue = venue();
        LxClient client = to(venue).requestTimeout(Duration.ofMinutes(1)).connect();
        venue.faults().delay(PLACE, Duration.ofMillis(50));
        CompletableFuture<OrderAck> pending = client.placeAsync(RESTING);

        client.close();

        assertThat(pending).isCompletedWithValueMatching(ack -> ack.orderId().equals("ord-1"));
    }

    @Test
    void closesDuringBackoff() {
        Sandbox venue = venue();
        LxClient client = to(venue).connect();
        venue.faults().dropConnections();
        await().until(() -> heard.disconnects.size() == 1);

        client.close();

        assertThat(threads("lxdesk-io")).isEmpty();
        assertThat(venue.upgradeAttempts()).isEqualTo(1);
    }

    @Test
    void closesFromACallback() {
        LxClient client = to(venue()).connect();

        client.tryPlace(RESTING, reply -> client.close());

        await().until(() -> threads("lxdesk-io").isEmpty());
        assertThat(heard.errors).isEmpty();
    }

    @Test
    void anOrderWaitingForItsSignatureIsRefusedAndReleased() {
        ScriptedWallet wallet = new ScriptedWallet();
        CompletableFuture<Signature> never = new CompletableFuture<>();
        wallet.behaviour = request -> never;
        PolicyGate gate = policy("dailyLimit: 5000").build();
        LxClient client = signingTo(signedVenue(), wallet).gate(gate).connect();
        CompletableFuture<OrderAck> pending = client.placeAsync(RESTING);
        await().until(() -> wallet.requests.size() == 1);

        client.close();

        assertThat(pending).isDone();
        assertFails(pending, Outcome.REFUSED, ErrorCode.CLIENT_CLOSED);
        assertThat(never).isCancelled();
        assertThat(gate.usedToday()).isZero();
    }

    @Test
    void anOrderThatAWorkerStillHoldsWhenTheCallersLoopStopsIsRefused() {
        CompletableFuture<Void> held = new CompletableFuture<>();
        CompletableFuture<Void> resume = new CompletableFuture<>();
        PolicyGate gate = policy("dailyLimit: 5000").build();
        LxClient client = signingTo(signedVenue(), WALLET)
                .gate(gate)
                .audit(event -> {
                    if (event.kind() == AuditKind.SEND) {
                        held.complete(null);
                        resume.join();
                        throw new IllegalStateException("disk full");
                    }
                })
                .callerDriven()
                .connect();
        CompletableFuture<OrderAck> pending = client.placeAsync(RESTING);
        await().until(held::isDone);
        Thread closer = Thread.currentThread();
        CompletableFuture.runAsync(() -> {
            // The loop has stopped once close() is waiting for the workers.
            await().until(() -> Arrays.stream(closer.getStackTrace())
                    .anyMatch(frame -> frame.getMethodName().equals("timedJoin")));
            resume.complete(null);
        });

        client.close();

        assertThat(pending).isDone();
        assertFails(pending, Outcome.REFUSED, ErrorCode.AUDIT_FAILED);
        assertThat(gate.usedToday()).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyTakenOrderEndsOnceAndTruthfullyWhenCloseRacesWithSenders(boolean signed) {
        for (int round = 0; round < 10; round++) {
            Sandbox venue = signed ? signedVenue() : venue();
            LxClient client = (signed ? signingTo(venue, WALLET) : to(venue))
                    .poolSize(3)
                    .ioThreads(2)
                    .maxInFlight(64)
                    .requestTimeout(Duration.ofMinutes(1))
                    .connect();
            AtomicInteger taken = new AtomicInteger();
            Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();

            race(4, thread -> {
                if (thread == 0) {
                    await().until(() -> outcomes.size() > 20);
                    client.close();
                }
                for (SendResult result = null; result != SendResult.CLOSED; Thread.yield()) {
                    result = client.tryPlace(RESTING, reply -> outcomes.add(reply.outcome()));
                    taken.addAndGet(result.isTaken() ? 1 : 0);
                }
            });

            assertThat(outcomes).hasSize(taken.get()).doesNotContain(Outcome.UNKNOWN);
            assertThat(venue.orders()).hasSize(Collections.frequency(outcomes, Outcome.ACCEPTED));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"close", "forget", "spin"})
    void aProgramWithNoJvmFlagsTradesOverNioAndEndsByItself(String ending) throws Exception {
        Sandbox venue =
                own(Sandbox.builder().signer(WALLET.address().toString()).start());

        Jvm.Result result = Jvm.run(
                dir,
                List.of("-Dio.netty.transport.noNative=true"),
                Program.class,
                venue.url().toString(),
                dir.resolve("nonces").toString(),
                ending);

        assertThat(result.output()).contains("epoll false, placed ord-1");
        assertThat(result.exitCode()).isZero();
    }

    static final class Program {
        public static void main(String[] args) {
            ClientBuilder builder = LxClient.builder()
                    .endpoint(args[0])
                    .credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                    .dialect(JsonRpcDialect.signing(DOMAIN))
                    .wallet(WALLET, Path.of(args[1]))
                    .gate(PolicyGate.builder(Policy.parse("dailyLimit: 5000")).build())
                    .requestTimeout(Duration.ofMinutes(1))
                    .connectTimeout(Duration.ofMinutes(1));
            boolean spin = args[2].equals("spin");
            LxClient client = (spin ? builder.callerDriven() : builder).connect();
            CompletableFuture<OrderAck> ack = client.placeAsync(RESTING);
            while (spin && !ack.isDone()) {
                client.poll();
            }
            System.out.println(
                    "epoll " + Epoll.isAvailable() + ", placed " + ack.join().orderId());
            if (args[2].equals("close")) {
                client.close();
            }
        }
    }
}

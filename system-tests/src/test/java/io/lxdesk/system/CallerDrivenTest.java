package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.OrderAck;
import io.lxdesk.Outcome;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.ws.JsonRpcDialect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CallerDrivenTest extends Desk {
    @Test
    void theCallersThreadDoesAllTheWork() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).callerDriven());
        List<Thread> answeredOn = new ArrayList<>();

        client.tryPlace(RESTING, reply -> answeredOn.add(Thread.currentThread()));
        await().until(() -> venue.orders().size() == 1);
        assertThat(answeredOn).as("written at once, and read only in a poll").isEmpty();
        while (answeredOn.isEmpty()) {
            poll(client);
        }

        assertThat(answeredOn).containsExactly(Thread.currentThread());
        assertThat(threads("lxdesk-io")).isEmpty();
    }

    @Test
    void aBlockingCallDrivesTheLoopEvenWhileAWorkerSigns() {
        assertThat(connect(signingTo(signedVenue(), WALLET).callerDriven())
                        .place(RESTING)
                        .orderId())
                .isEqualTo("ord-1");
    }

    @Test
    void anotherThreadMaySendButNotPoll() {
        LxClient client = connect(to(venue()).callerDriven());

        CompletableFuture<OrderAck> placed = CompletableFuture.supplyAsync(() -> client.place(RESTING));
        while (!placed.isDone()) {
            poll(client);
        }

        assertThat(placed.join().orderId()).isEqualTo("ord-1");
        assertThatThrownBy(CompletableFuture.supplyAsync(client::poll)::join)
                .hasCauseInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5})
    void spinningReadsWholeAndSplitRepliesAndNoticesALostSocket(int connections) {
        Sandbox venue = own(
                Sandbox.builder().clock(clock).maxConnectionsPerKey(connections).start());
        LxClient client = connect(to(venue)
                .dialect(JsonRpcDialect.create().withConnectionLimit(connections))
                .poolSize(connections)
                .readBufferSize(1024)
                .callerDriven());
        venue.faults().split(PLACE);

        List<CompletableFuture<OrderAck>> acks =
                Stream.generate(() -> client.placeAsync(RESTING)).limit(500).toList();
        while (client.poolStatus().pendingRequests() > 0) {
            poll(client);
        }
        venue.faults().dropAfter(PLACE);
        CompletableFuture<OrderAck> lost = client.placeAsync(RESTING);
        while (!lost.isDone()) {
            poll(client);
        }

        assertThat(acks.stream().map(ack -> ack.join().orderId())).hasSize(500).doesNotHaveDuplicates();
        assertFails(lost, Outcome.UNKNOWN, ErrorCode.CONNECTION_LOST);
    }

    @Test
    void aCloseFromACallbackFinishesInThatPoll() {
        Sandbox venue = venue();
        LxClient client = to(venue).callerDriven().connect();

        client.tryPlace(RESTING, reply -> client.close());
        while (!states(client).contains(ConnectionInfo.State.CLOSED)) {
            poll(client);
        }

        assertThat(client.poll()).isZero();
        await().until(() -> venue.connections() == 0);
    }
}

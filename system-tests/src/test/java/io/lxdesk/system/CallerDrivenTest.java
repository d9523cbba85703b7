package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.LxClient;
import io.lxdesk.OrderAck;
import io.lxdesk.sandbox.Sandbox;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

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
            client.poll();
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
            client.poll();
        }

        assertThat(placed.join().orderId()).isEqualTo("ord-1");
        assertThatThrownBy(CompletableFuture.supplyAsync(client::poll)::join)
                .hasCauseInstanceOf(IllegalStateException.class);
    }

    @Test
    void aCloseFromACallbackFinishesInThatPoll() {
        Sandbox venue = venue();
        LxClient client = to(venue).callerDriven().connect();

        client.tryPlace(RESTING, reply -> client.close());
        while (!states(client).contains(ConnectionInfo.State.CLOSED)) {
            client.poll();
        }

        assertThat(client.poll()).isZero();
        await().until(() -> venue.connections() == 0);
    }
}

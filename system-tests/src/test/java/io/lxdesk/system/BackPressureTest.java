package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderRef;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.ReplyHandler;
import io.lxdesk.SendResult;
import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class BackPressureTest extends Desk {
    @Test
    void aFullTableRefusesOrdersButNotCancels() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).maxInFlight(1));
        OrderAck resting = client.place(RESTING);
        venue.faults().withhold(PLACE);
        CompletableFuture<OrderAck> held = client.placeAsync(RESTING);

        assertThat(client.tryPlace(RESTING, IGNORE)).isSameAs(SendResult.BACK_PRESSURED);
        assertThat(client.cancel(resting.ref()).status()).isEqualTo(OrderStatus.CANCELLED);

        venue.faults().releaseWithheld();
        held.join();
        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-3");
    }

    @Test
    void aVenueThatStopsReadingBacksTheClientUpAndLosesNothing() throws IOException {
        Sandbox venue = venue();
        Relay relay = own(new Relay(new ServerSocket(), venue.url()));
        LxClient client = connect(to(relay.url("ws")).maxInFlight(90_000).callerDriven());
        AtomicInteger accepted = new AtomicInteger();
        ReplyHandler count = reply -> accepted.addAndGet(reply.outcome() == Outcome.ACCEPTED ? 1 : 0);
        relay.stopReading();

        int taken = 0;
        SendResult result = client.tryPlace(RESTING, count);
        while (result.isTaken()) {
            taken++;
            result = client.tryPlace(RESTING, count);
        }
        assertThat(result).isSameAs(SendResult.BACK_PRESSURED);
        assertThat(taken).as("the socket, not the table, is full").isLessThan(90_000);
        CompletableFuture<OrderAck> cancel = client.cancelAsync(OrderRef.byOrderId("BTC-USD", "ord-1"));

        relay.resumeReading();
        while (client.poolStatus().pendingRequests() > 0) {
            poll(client);
        }
        assertThat(accepted).hasValue(taken);
        assertThat(venue.orders()).hasSize(taken);
        assertThat(cancel.join().status()).isEqualTo(OrderStatus.CANCELLED);
    }

    @Test
    void aNewOrderDoesNotOvertakeBytesThatWaitForTheSocket() throws IOException {
        Sandbox venue = venue();
        Relay relay = own(new Relay(new ServerSocket(), venue.url()));
        LxClient client = connect(to(relay.url("ws"))
                .maxInFlight(90_000)
                .writeBufferSize(16 << 20)
                .callerDriven());
        relay.stopReading();
        // More than the kernel holds, and less than backs the client up.
        int backlog = 30_000;
        for (int i = 0; i < backlog; i++) {
            assertThat(client.tryPlace(RESTING, IGNORE)).isSameAs(SendResult.TAKEN);
        }
        relay.resumeReading();
        // Now the socket has room again, but without a poll the rest of the backlog still waits.
        await().until(() -> venue.orders().size() > 500);

        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-" + (backlog + 1));
    }

    @Test
    void anOrderWhoseTimeRunsOutInTheQueueIsRefusedAndNotWritten() {
        Sandbox venue = venue();
        LxClient client = connect(to(venue).callerDriven());
        CompletableFuture<OrderAck> queued =
                CompletableFuture.supplyAsync(() -> client.placeAsync(RESTING)).join();

        clock.advance(Duration.ofSeconds(1));
        while (!queued.isDone()) {
            poll(client);
        }

        assertFails(queued, Outcome.REFUSED, ErrorCode.TIMEOUT);
        assertThat(client.place(RESTING).orderId()).isEqualTo("ord-1");
    }
}

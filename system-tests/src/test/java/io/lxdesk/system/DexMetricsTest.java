package io.lxdesk.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.LxClient;
import io.lxdesk.OrderAck;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class DexMetricsTest extends DexDesk {
    @Test
    void aSignedCancelIsTimedAndItsFailureCountedApartFromOrders() {
        ScriptedWallet wallet = new ScriptedWallet();
        LxClient client = connect(to(daemon(), wallet));
        OrderAck first = client.place(LOW_BID);
        OrderAck second = client.place(LOW_BID);
        client.cancel(first.ref());
        wallet.behaviour = request -> CompletableFuture.failedFuture(new IllegalStateException("down"));
        failure(client.cancelAsync(second.ref()));

        assertThat(scrape(client).lines())
                .contains(
                        "lxdesk_signing_seconds_count{operation=\"place\",provider=\"scripted\"} 2",
                        "lxdesk_signing_seconds_count{operation=\"cancel\",provider=\"scripted\"} 1",
                        "lxdesk_signing_failures_total{operation=\"place\",provider=\"scripted\"} 0",
                        "lxdesk_signing_failures_total{operation=\"cancel\",provider=\"scripted\"} 1",
                        "lxdesk_requests_total{operation=\"cancel\"} 1");
    }
}

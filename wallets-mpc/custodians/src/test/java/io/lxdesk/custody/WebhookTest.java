package io.lxdesk.custody;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.ErrorCode;
import io.lxdesk.sandbox.FakeCustodian.Webhook;
import io.lxdesk.signing.Signature;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** A request is held for approval and time stands still, so only an event can make it be fetched. */
@ParameterizedClass
@EnumSource(Kind.class)
class WebhookTest extends Rig {
    @Parameter
    Kind kind;

    private CompletableFuture<Signature> signature;
    private String id;

    @BeforeEach
    void hold() {
        start(kind);
        fake.faults().stallNextIn(kind.awaitingApproval);
        signature = wallet.sign(request(1));
        await().until(() -> heard.size() == 2);
        id = heard.get(1).providerId();
    }

    private long fetches() {
        return fake.calls().stream()
                .filter(call -> call.method().equals("GET") && call.target().contains(id))
                .count();
    }

    /** Whatever an earlier event had woken is fetched before the cancellation that this waits for. */
    private long fetchesInAll() {
        CompletableFuture<Signature> later = wallet.sign(request(2));
        await().until(() -> fake.signings().size() == 2);
        later.cancel(false);
        await().until(() -> custodian.pending().size() == 1);
        return fetches();
    }

    @Test
    void anEventOverHttpEndsTheWait() {
        WebhookReceiver receiver = own(WebhookReceiver.start(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), Map.of("/hook", custodian)));
        fake.sendWebhooksTo(URI.create("http://localhost:" + receiver.port() + "/hook"));
        fake.faults().requireApproval(true);
        CompletableFuture<Signature> second = wallet.sign(request(2));
        await().until(() -> heard.size() == 4);

        fake.reject(fake.signings().get(1).id());

        await().until(second::isDone);
        assertFails(second, ErrorCode.APPROVAL_REJECTED);
        assertThat(scrape(custodian)).contains("_webhooks_total{verified=\"true\"} 1\n");
    }

    @Test
    void anEventCausesOneFetchHoweverOftenItIsRepeated() {
        Webhook event = fake.webhook(id);
        assertThat(deliver(event)).isTrue();
        await().until(() -> fetches() == 1);

        assertThat(deliver(event)).isTrue();

        assertThat(fetchesInAll()).isEqualTo(1);
        assertThat(signature).isNotDone();
    }

    @Test
    void aChangedEventIsRefusedAndCausesNoFetch() {
        Webhook event = fake.webhook(id);

        assertThat(deliver(new Webhook(event.headers(), event.body() + " "))).isFalse();
        assertThat(deliver(new Webhook(Map.of(), event.body()))).isFalse();
        Map<String, String> signed = new HashMap<>(event.headers());
        signed.remove("X-Id");
        signed.forEach((name, value) -> {
            for (String other : List.of("", "x", "..", "e30..", value.substring(1), "é".repeat(5000))) {
                Map<String, String> headers = new HashMap<>(event.headers());
                headers.put(name, other);
                assertThat(deliver(new Webhook(headers, event.body())))
                        .as(name + ": " + other)
                        .isFalse();
            }
        });

        assertThat(fetchesInAll()).isZero();
        assertThat(scrape(custodian)).contains("verified=\"true\"} 0\n").doesNotContain("verified=\"false\"} 0\n");
    }
}

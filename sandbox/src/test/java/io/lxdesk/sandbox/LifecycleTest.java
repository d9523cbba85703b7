package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.market;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.util.concurrent.FastThreadLocalThread;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class LifecycleTest {
    @Test
    void closeEndsEverySocketAndThreadAndKeepsTheFinalState() throws IOException {
        Set<Thread> before = venueAndNettyThreads();
        Sandbox sandbox = Peer.sandboxAt(Peer.NOW_MS).start();
        try (Peer peer = Peer.loggedIn(sandbox)) {
            sandbox.faults().delay("lx_placeOrder", Duration.ofDays(1));
            peer.send("lx_placeOrder", market("BTC-USD", "buy", "1"));
            peer.call("lx_ping", params());
            assertThat(venueAndNettyThreads()).extracting(Thread::getName).contains("lxdesk-sandbox");

            sandbox.close();
            sandbox.close();

            assertThat(venueAndNettyThreads()).isSubsetOf(before);
            assertThat(peer.socket.ends()).isTrue();
        }
        sandbox.faults().dropConnections();
        assertThat(sandbox.connections()).isZero();
        assertThat(sandbox.orders()).hasSize(1);
    }

    @Test
    void queriesAndClosesMayRace() {
        for (int round = 0; round < 50; round++) {
            Sandbox sandbox = Sandbox.builder().start();
            CompletableFuture<Void> closing = CompletableFuture.runAsync(sandbox::close);
            while (!closing.isDone()) {
                assertThat(sandbox.connections()).isZero();
            }
            sandbox.close();
            assertThat(closing).isCompleted();
        }
    }

    @Test
    void aPortIsRefusedByNameWhileInUseAndFreeAfterClose() throws IOException {
        URI url;
        try (Sandbox first = Sandbox.builder().start();
                Peer peer = new Peer(first)) {
            url = first.url();
            Set<Thread> before = venueAndNettyThreads();

            assertThatThrownBy(Sandbox.builder().port(url.getPort())::start)
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContaining("127.0.0.1:" + url.getPort());

            assertThat(venueAndNettyThreads()).isSubsetOf(before);
            result(peer.call("lx_ping", params()));
        }
        try (Sandbox second = Sandbox.builder().port(url.getPort()).start()) {
            assertThat(second.url()).hasToString("ws://127.0.0.1:" + url.getPort() + "/rpc/ws");
        }
    }

    @Test
    void aSetterLeavesItsBuilderUnchanged() throws IOException {
        Sandbox.Builder base = Peer.sandboxAt(Peer.NOW_MS);
        try (Sandbox replaced = base.market("BTC-USD", "1", "1")
                        .market("SOL-EUR", "1", "1")
                        .start();
                Sandbox original = base.start();
                Peer peer = new Peer(replaced)) {
            assertThat(result(peer.call("lx_getOrderBook", params().put("market", "BTC-USD")))
                            .get("bids"))
                    .isEmpty();
            assertThat(replaced.available("EUR")).isEqualByComparingTo("1000000000");
            assertThat(replaced.available("USD")).isEqualByComparingTo("1000000000");
            assertThat(original.available("EUR")).isZero();
        }
    }

    @Test
    void settersNameWhatIsWrong() {
        Sandbox.Builder builder = Sandbox.builder();

        assertThatThrownBy(() -> builder.port(65_536)).hasMessageContaining("port");
        assertThatThrownBy(() -> builder.credentials("key", "")).hasMessageContaining("credentials");
        assertThatThrownBy(() -> builder.endpoints(0)).hasMessageContaining("endpoints");
        assertThatThrownBy(() -> builder.rateLimit(0)).hasMessageContaining("rateLimit");
        assertThatThrownBy(() -> builder.activity(1, Duration.ZERO)).hasMessageContaining("interval");
        assertThatThrownBy(() -> builder.ed25519Key("ab")).hasMessageContaining("ed25519Key");
        assertThatThrownBy(() -> builder.ed25519Key("ff".repeat(32))).hasMessageContaining("ed25519Key");
        assertThatThrownBy(() -> builder.signer("0x12")).hasMessageContaining("signer");
        assertThatThrownBy(() -> builder.market("SOL", "1", "1")).hasMessageContaining("symbol");
        assertThatThrownBy(() -> builder.market("SOL-USD", "0", "1")).hasMessageContaining("tickSize");
        assertThatThrownBy(() -> builder.market("SOL-USD", "1", "0.000000001")).hasMessageContaining("lotSize");
        assertThatThrownBy(() -> builder.maxConnectionsPerKey(0)).hasMessageContaining("maxConnectionsPerKey");
    }

    private static Set<Thread> venueAndNettyThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread instanceof FastThreadLocalThread)
                .collect(Collectors.toSet());
    }
}

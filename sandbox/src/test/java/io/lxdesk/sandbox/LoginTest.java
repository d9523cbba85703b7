package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LoginTest {
    @AutoClose
    private final Sandbox sandbox = Peer.sandboxAt(Peer.NOW_MS)
            .credentials("key", "secret")
            .maxConnectionsPerKey(1)
            .start();

    @AutoClose
    private final Peer peer = new Peer(sandbox);

    LoginTest() throws IOException {}

    @Test
    void acceptsAKnownHmac() throws IOException {
        ObjectNode login = params().put("apiKey", "key")
                .put("timestamp", "1700000000000")
                .put("signature", "523c51c3d2457f96fbb597f48bb831cec188e13dc3830a87dda45308f6923dd2");

        assertThat(result(peer.call("lx_authenticate", login)).get("sessionId").textValue())
                .isNotEmpty();
        assertThat(result(peer.call("lx_getBalances", params())).get("balances"))
                .hasSize(5);
    }

    @ParameterizedTest
    @CsvSource({
        "other, secret, 0, -32021",
        "key, other, 0, -32021",
        "key, secret, 300001, -32022",
        "key, secret, -300001, -32022"
    })
    void aFailedLoginLeavesTheSocketOpenAndLoggedOut(String key, String secret, long skewMs, int code)
            throws IOException {
        assertThat(code(peer.call("lx_authenticate", Peer.login(key, secret, Peer.NOW_MS + skewMs))))
                .isEqualTo(code);
        assertThat(code(peer.call("lx_getBalances", params()))).isEqualTo(-32020);
    }

    @ParameterizedTest
    @ValueSource(longs = {-300_000, 300_000})
    void allowsFiveMinutesOfSkew(long skewMs) throws IOException {
        assertThat(peer.call("lx_authenticate", Peer.login("key", "secret", Peer.NOW_MS + skewMs))
                        .has("result"))
                .isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "lx_placeOrder",
                "lx_cancelOrder",
                "lx_amendOrder",
                "lx_cancelAllOrders",
                "lx_getPositions",
                "lx_getOrder",
                "lx_getOrders",
                "lx_getBalances"
            })
    void privateMethodsNeedALogin(String method) throws IOException {
        assertThat(code(peer.call(method, params()))).isEqualTo(-32020);
    }

    @Test
    void publicMethodsNeedNone() throws IOException {
        assertThat(result(peer.call("lx_ping", params())).get("timestamp").longValue())
                .isEqualTo(Peer.NOW_MS);
        assertThat(result(peer.call("lx_getMarkets", params())).get("symbols")).hasSize(4);
        assertThat(result(peer.call("lx_getOrderBook", params().put("market", "BTC-USD")))
                        .get("bids"))
                .isNotEmpty();
    }

    @Test
    void aConnectionHoldsOnePlaceUntilItCloses() throws IOException {
        ObjectNode login = Peer.login("key", "secret", Peer.NOW_MS);
        try (Peer first = new Peer(sandbox)) {
            result(first.call("lx_authenticate", login));
            result(first.call("lx_authenticate", login));
            assertThat(code(peer.call("lx_authenticate", login))).isEqualTo(-32023);
        }
        await().until(() -> sandbox.connections() == 1);

        assertThat(peer.call("lx_authenticate", login).has("result")).isTrue();
    }
}

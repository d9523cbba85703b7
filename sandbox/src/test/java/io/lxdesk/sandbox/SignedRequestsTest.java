package io.lxdesk.sandbox;

import static io.lxdesk.sandbox.Peer.code;
import static io.lxdesk.sandbox.Peer.params;
import static io.lxdesk.sandbox.Peer.result;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Signs with Bouncy Castle, as the venue verifies with the JDK. */
class SignedRequestsTest {
    private static final String LOGIN = "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"lx_authenticate\",\"params\":{}}";
    private static final String BALANCES = "{\"jsonrpc\":\"2.0\", \"id\":\"€\",\"method\":\"lx_getBalances\" }\n";

    @AutoClose
    private final Sandbox sandbox = Peer.sandboxAt(Peer.NOW_MS)
            .ed25519Key(publicKey(1))
            .ed25519Key(publicKey(2).toUpperCase(Locale.ROOT))
            .start();

    @AutoClose
    private final Peer peer = new Peer(sandbox);

    private int lastNonce;

    SignedRequestsTest() throws IOException {}

    @Test
    void afterASignedLoginEveryRequestNeedsARegisteredKey() throws IOException {
        assertThat(code(peer.exchange(signed(BALANCES, 1, 0)))).isEqualTo(-32020);
        result(peer.exchange(signed(LOGIN, 1, 0)));

        result(peer.exchange(signed(BALANCES, 2, 0)));
        assertThat(code(peer.exchange(signed(BALANCES, 3, 0)))).isEqualTo(-32021);
        assertThat(code(peer.exchange(BALANCES))).isEqualTo(-32021);
        assertThat(code(peer.call("lx_ping", params()))).isEqualTo(-32021);
    }

    @Test
    void refusesAReplayOnAnyConnectionAndAfterARestart() throws IOException {
        String login = signed(LOGIN, 1, 0);
        result(peer.exchange(login));
        assertThat(code(peer.exchange(login))).isEqualTo(-32021);

        sandbox.faults().restart();

        try (Peer other = new Peer(sandbox)) {
            assertThat(code(other.exchange(login))).isEqualTo(-32021);
        }
    }

    @ParameterizedTest
    @CsvSource({"300000, 0", "-300000, 0", "300001, -32022", "-300001, -32022"})
    void allowsFiveMinutesOfSkew(long skewMs, int code) throws IOException {
        assertThat(code(peer.exchange(signed(LOGIN, 1, skewMs)))).isEqualTo(code);
    }

    @Test
    void refusesAnyChangeAndLeavesTheNonceUnspent() throws IOException {
        String login = signed(LOGIN, 1, 0);
        List<String> changed = List.of(
                login.replace("\"id\":1", "\"id\": 1"),
                login.replace("1700000000000", "1700000000001"),
                login.replace("1700000000000", "\"1700000000000\""),
                login.replace("\"nonce\":\"0", "\"nonce\":\"1"),
                login.replace(publicKey(1), publicKey(2)),
                login.replaceAll("[0-9a-f]{128}", "f".repeat(128)),
                login.replaceAll("\"auth\":.*", "\"auth\":{}}"));

        for (String request : changed) {
            assertThat(code(peer.exchange(request))).as(request).isEqualTo(-32021);
        }
        assertThat(code(peer.exchange(LOGIN))).isEqualTo(-32602);
        result(peer.exchange(login));
    }

    private String signed(String request, int key, long skewMs) {
        long timestampMs = Peer.NOW_MS + skewMs;
        String nonce = "%032x".formatted(++lastNonce);
        byte[] text = (timestampMs + nonce + request).getBytes(UTF_8);
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        Ed25519.sign(secretKey(key), 0, text, 0, text.length, signature, 0);
        String auth = ",\"auth\":{\"key\":\"%s\",\"timestamp\":%s,\"nonce\":\"%s\",\"signature\":\"%s\"}"
                .formatted(publicKey(key), timestampMs, nonce, HexFormat.of().formatHex(signature));
        return new StringBuilder(request).insert(request.lastIndexOf('}'), auth).toString();
    }

    private static String publicKey(int key) {
        byte[] bytes = new byte[Ed25519.PUBLIC_KEY_SIZE];
        Ed25519.generatePublicKey(secretKey(key), 0, bytes, 0);
        return HexFormat.of().formatHex(bytes);
    }

    private static byte[] secretKey(int key) {
        byte[] bytes = new byte[Ed25519.SECRET_KEY_SIZE];
        new Random(key).nextBytes(bytes);
        return bytes;
    }
}

package io.lxdesk.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.awaitility.Awaitility;

/** A JSON-RPC client for tests. */
final class Peer implements AutoCloseable {
    static final long NOW_MS = 1_700_000_000_000L;
    static final ObjectMapper JSON = new ObjectMapper();

    static {
        // Conditions here hold within microseconds, and the default first look is after 100 ms.
        Awaitility.setDefaultPollInterval(Duration.ofMillis(2));
    }

    final RawSocket socket;
    private int lastId;

    Peer(Sandbox sandbox) throws IOException {
        this(sandbox.url());
    }

    Peer(URI url) throws IOException {
        socket = new RawSocket(url);
        assertThat(socket.status()).isEqualTo(101);
    }

    static Sandbox.Builder sandboxAt(long nowMs) {
        return Sandbox.builder().clock(Clock.fixed(Instant.ofEpochMilli(nowMs), ZoneOffset.UTC));
    }

    static Peer loggedIn(Sandbox sandbox) throws IOException {
        Peer peer = new Peer(sandbox);
        result(peer.logIn());
        return peer;
    }

    static ObjectNode params() {
        return JSON.createObjectNode();
    }

    static ObjectNode market(String symbol, String side, String quantity) {
        return params().put("market", symbol)
                .put("side", side)
                .put("type", "market")
                .put("quantity", quantity);
    }

    static ObjectNode limit(String symbol, String side, String price, String quantity) {
        return market(symbol, side, quantity).put("type", "limit").put("price", price);
    }

    static ObjectNode topic(String channel, String symbol) {
        return params().put("channel", channel).put("market", symbol);
    }

    static ObjectNode login(String key, String secret, long timestampMs) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), "HmacSHA256"));
            byte[] signature = mac.doFinal((timestampMs + "websocket_connect").getBytes(UTF_8));
            return params().put("apiKey", key)
                    .put("timestamp", timestampMs)
                    .put("signature", HexFormat.of().formatHex(signature));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    static JsonNode result(JsonNode reply) {
        assertThat(reply.has("result")).as("success of %s", reply).isTrue();
        return reply.get("result");
    }

    static int code(JsonNode reply) {
        return reply.at("/error/code").intValue();
    }

    static String message(JsonNode reply) {
        return reply.at("/error/message").asText();
    }

    JsonNode logIn() throws IOException {
        return call("lx_authenticate", login(Sandbox.API_KEY, Sandbox.API_SECRET, NOW_MS));
    }

    JsonNode place(ObjectNode order) throws IOException {
        return call("lx_placeOrder", order);
    }

    /** Fails if any other message comes first, which is how tests show that a reply was not sent. */
    JsonNode call(String method, JsonNode params) throws IOException {
        int id = send(method, params);
        JsonNode reply = next();
        assertThat(reply.path("id").intValue()).as("id of %s", reply).isEqualTo(id);
        return reply;
    }

    int send(String method, JsonNode params) throws IOException {
        ObjectNode request = params().put("jsonrpc", "2.0").put("id", ++lastId).put("method", method);
        socket.write(RawSocket.TEXT, request.set("params", params).toString());
        return lastId;
    }

    /** Returns the snapshot, which must follow the reply. */
    JsonNode subscribe(ObjectNode topic) throws IOException {
        assertThat(result(call("lx_subscribe", topic)).get("subscriptionId").textValue())
                .isNotEmpty();
        return notice();
    }

    /** The stream message in the next notification. */
    JsonNode notice() throws IOException {
        JsonNode notification = next();
        assertThat(notification.path("method").asText())
                .as("method of %s", notification)
                .isEqualTo("lx_subscription");
        return notification.get("params");
    }

    /** Every stream message sent so far, which the reply to a ping comes behind. */
    List<JsonNode> notices() throws IOException {
        int id = send("lx_ping", params());
        List<JsonNode> notices = new ArrayList<>();
        JsonNode next = next();
        for (; !next.has("id"); next = next()) {
            notices.add(next.get("params"));
        }
        assertThat(next.get("id").intValue()).isEqualTo(id);
        return notices;
    }

    JsonNode exchange(String text) throws IOException {
        socket.write(RawSocket.TEXT, text);
        return next();
    }

    JsonNode next() throws IOException {
        RawSocket.Frame frame = socket.read();
        assertThat(frame.opcode()).isEqualTo(RawSocket.TEXT);
        return JSON.readTree(frame.payload());
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}

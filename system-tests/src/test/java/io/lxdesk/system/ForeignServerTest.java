package io.lxdesk.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.ClientBuilder;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.Outcome;
import io.lxdesk.RawRequest;
import io.lxdesk.SocketApi;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.java_websocket.WebSocket;
import org.java_websocket.enums.Opcode;
import org.java_websocket.framing.CloseFrame;
import org.java_websocket.framing.Framedata;
import org.java_websocket.framing.PingFrame;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.server.WebSocketServer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The client against Java-WebSocket, whose reading of RFC 6455 owes nothing to ours or Netty's. */
class ForeignServerTest extends Desk {
    private static final int LIMIT = 100_000;

    private final Server server = new Server();
    private ClientBuilder builder;

    /** Echoes the parameters of {@code echo} in the way that a test chooses, and knows no other method. */
    private static final class Server extends WebSocketServer {
        final CompletableFuture<Integer> port = new CompletableFuture<>();
        final List<Integer> closes = new CopyOnWriteArrayList<>();
        final List<String> pongs = new CopyOnWriteArrayList<>();
        final AtomicInteger pings = new AtomicInteger();
        volatile BiConsumer<WebSocket, String> answer = WebSocket::send;

        Server() {
            super(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1);
            setConnectionLostTimeout(0);
            setTcpNoDelay(true);
        }

        @Override
        public void onMessage(WebSocket socket, String message) {
            JsonNode request = json(message);
            String head = "{\"jsonrpc\":\"2.0\",\"id\":" + request.get("id");
            if (request.path("method").asText().equals("echo")) {
                answer.accept(socket, head + ",\"result\":" + request.get("params") + "}");
            } else {
                socket.send(head + ",\"error\":{\"code\":-32601,\"message\":\"no such method\"}}");
            }
        }

        @Override
        public void onWebsocketPing(WebSocket socket, Framedata ping) {
            super.onWebsocketPing(socket, ping);
            pings.incrementAndGet();
        }

        @Override
        public void onWebsocketPong(WebSocket socket, Framedata pong) {
            pongs.add(UTF_8.decode(pong.getPayloadData()).toString());
        }

        @Override
        public void onClose(WebSocket socket, int code, String reason, boolean remote) {
            closes.add(code);
        }

        @Override
        public void onStart() {
            port.complete(getPort());
        }

        @Override
        public void onOpen(WebSocket socket, ClientHandshake handshake) {}

        @Override
        public void onError(WebSocket socket, Exception failure) {
            port.completeExceptionally(failure);
        }
    }

    @BeforeEach
    void start() {
        server.start();
        own(server::stop);
        // Its selector can miss a frame that is queued as it finishes a write, and would leave it there for good.
        ScheduledExecutorService reminder = Executors.newSingleThreadScheduledExecutor();
        own(reminder::shutdownNow);
        reminder.scheduleWithFixedDelay(
                () -> server.getConnections().stream()
                        .filter(WebSocket::hasBufferedData)
                        .forEach(server::onWriteDemand),
                20,
                20,
                TimeUnit.MILLISECONDS);
        builder = to(URI.create("ws://127.0.0.1:" + server.port.join() + "/")).maxMessageSize(LIMIT);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 200, 70_000})
    void messagesOfEachLengthFormGoBothWays(int length) {
        String params = params("x".repeat(length));

        assertThat(echo(connect(builder), params).join()).isEqualTo(params);
    }

    @Test
    void fragmentsAreJoinedAndThePingsBetweenThemAnswered() {
        LxClient client = connect(builder);
        List<String> pings = new CopyOnWriteArrayList<>();
        server.answer = (socket, reply) -> fragments(socket, reply.getBytes(UTF_8), 7, () -> {
            pings.add("ping " + pings.size());
            PingFrame ping = new PingFrame();
            ping.setPayload(UTF_8.encode(pings.get(pings.size() - 1)));
            socket.sendFrame(ping);
        });
        String params = params("€".repeat(40));

        assertThat(echo(client, params).join()).isEqualTo(params);
        assertThat(echo(client, params).join()).isEqualTo(params);
        await().untilAsserted(
                        () -> assertThat(server.pongs).hasSizeGreaterThan(40).isEqualTo(pings));
    }

    @ParameterizedTest
    @ValueSource(ints = {LIMIT, 4096})
    void aMessageOfExactlyTheLimitIsRead(int fragmentSize) {
        LxClient client = connect(builder);
        server.answer = (socket, reply) -> fragments(socket, padded(reply, LIMIT), fragmentSize, () -> {});

        assertThat(echo(client, params("")).join()).isEqualTo(params(""));
    }

    @ParameterizedTest
    @ValueSource(ints = {2000, 100})
    void aFrameOrFragmentedMessageAboveTheLimitIsAnsweredWith1009(int fragmentSize) {
        LxClient client = connect(builder.maxMessageSize(1024));
        server.answer = (socket, reply) -> fragments(socket, padded(reply, 1025), fragmentSize, () -> {});

        assertThat(assertFails(echo(client, params("")), Outcome.UNKNOWN, ErrorCode.PROTOCOL_ERROR))
                .hasMessageContaining("above maxMessageSize");
        await().untilAsserted(() -> assertThat(server.closes).containsExactly(CloseFrame.TOOBIG));
    }

    @ParameterizedTest
    @CsvSource({"1000, done", "1001, going away", "1013, später", "4003, 'one\nline'"})
    void aCloseAmidFragmentsIsReportedWithItsReasonAndEchoed(int code, String reason) {
        LxClient client = connect(builder);
        server.answer = (socket, reply) -> {
            socket.sendFragmentedFrame(Opcode.TEXT, UTF_8.encode("{"), false);
            // Sent as a bare frame, so that the server waits for the answer and reports its status.
            CloseFrame close = new CloseFrame();
            close.setCode(code);
            close.setReason(reason);
            socket.sendFrame(close);
        };

        assertThat(assertFails(echo(client, params("")), Outcome.UNKNOWN, ErrorCode.CONNECTION_LOST))
                .hasMessageContaining("status " + code + ": " + reason.replace('\n', ' '));
        await().untilAsserted(() -> assertThat(server.closes).containsExactly(code));

        server.answer = WebSocket::send;
        passBackoffsUntil(client, () -> heard.connects.size() == 2);
        assertThat(echo(client, params("again")).join()).isEqualTo(params("again"));
    }

    @ParameterizedTest
    @EnumSource(names = {"NIO", "EPOLL", "IO_URING"})
    void closingSaysGoodbye(SocketApi api) {
        IoTest.assumeAvailable(api);

        builder.socketApi(api).connect().close();

        await().untilAsserted(() -> assertThat(server.closes).containsExactly(CloseFrame.NORMAL));
    }

    @Test
    void itsHeartbeatIsAnswered() {
        LxClient client = connect(builder);

        clock.advance(Duration.ofSeconds(30));

        await().until(() -> server.pings.get() == 1);
        echo(client, params("")).join();
        clock.advance(Duration.ofSeconds(30));
        await().until(() -> server.pings.get() == 2);
        assertThat(heard.disconnects).isEmpty();
    }

    private static CompletableFuture<String> echo(LxClient client, String params) {
        return client.requestAsync(
                RawRequest.of("echo", Map.of("text", json(params).get("text").asText())));
    }

    private static String params(String text) {
        return "{\"text\":\"" + text + "\"}";
    }

    private static byte[] padded(String reply, int length) {
        return (reply + " ".repeat(length - reply.length())).getBytes(UTF_8);
    }

    /** Binary, because this library refuses to send a text fragment that ends inside a character. */
    private static void fragments(WebSocket socket, byte[] message, int size, Runnable between) {
        for (int at = 0; at < message.length; at += size) {
            int length = Math.min(size, message.length - at);
            boolean last = at + length == message.length;
            socket.sendFragmentedFrame(
                    Opcode.BINARY, ByteBuffer.wrap(message, at, length).slice(), last);
            if (!last) {
                between.run();
            }
        }
    }
}

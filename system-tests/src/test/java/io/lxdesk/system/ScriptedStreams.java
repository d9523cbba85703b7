package io.lxdesk.system;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.java_websocket.WebSocket;
import org.java_websocket.handshake.ClientHandshake;
import org.java_websocket.server.WebSocketServer;

/** A venue that agrees to every request and streams what a test tells it to, for messages that the sandbox lacks. */
final class ScriptedStreams extends WebSocketServer {
    private final CompletableFuture<Integer> port = new CompletableFuture<>();
    private final List<JsonNode> requests = new CopyOnWriteArrayList<>();

    ScriptedStreams() {
        super(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1);
        setConnectionLostTimeout(0);
        setTcpNoDelay(true);
    }

    URI startFor(Desk desk) {
        start();
        desk.own(this::stop);
        // Its selector can miss a frame that is queued as it finishes a write.
        ScheduledExecutorService reminder = Executors.newSingleThreadScheduledExecutor();
        desk.own(reminder::shutdownNow);
        reminder.scheduleWithFixedDelay(
                () -> getConnections().stream()
                        .filter(WebSocket::hasBufferedData)
                        .forEach(this::onWriteDemand),
                20,
                20,
                TimeUnit.MILLISECONDS);
        return URI.create("ws://127.0.0.1:" + port.join() + "/");
    }

    void stream(String singleQuoted) {
        broadcast(("{'jsonrpc':'2.0','method':'lx_subscription','params':" + singleQuoted + "}").replace('\'', '"'));
    }

    List<String> methodsAbout(String channel) {
        return requests.stream()
                .filter(request -> request.at("/params/channel").asText().equals(channel))
                .map(request -> request.get("method").asText())
                .toList();
    }

    @Override
    public void onMessage(WebSocket socket, String message) {
        JsonNode request = Desk.json(message);
        socket.send("{\"id\":" + request.get("id") + ",\"result\":{\"symbols\":[],\"orders\":[]}}");
        requests.add(request);
    }

    @Override
    public void onStart() {
        port.complete(getPort());
    }

    @Override
    public void onError(WebSocket socket, Exception failure) {
        port.completeExceptionally(failure);
    }

    @Override
    public void onOpen(WebSocket socket, ClientHandshake handshake) {}

    @Override
    public void onClose(WebSocket socket, int code, String reason, boolean remote) {}
}

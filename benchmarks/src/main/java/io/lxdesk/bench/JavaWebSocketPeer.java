package io.lxdesk.bench;

import java.net.URI;
import org.java_websocket.client.WebSocketClient;
import org.java_websocket.handshake.ServerHandshake;

/** The Java-WebSocket library. */
final class JavaWebSocketPeer extends Peer {
    private final WebSocketClient socket;

    JavaWebSocketPeer(URI url) throws InterruptedException {
        socket = new WebSocketClient(url) {
            @Override
            public void onOpen(ServerHandshake handshake) {}

            @Override
            public void onMessage(String text) {
                read(text);
            }

            @Override
            public void onClose(int code, String reason, boolean remote) {}

            @Override
            public void onError(Exception e) {
                System.err.println("Java-WebSocket: " + e);
            }
        };
        socket.setTcpNoDelay(true);
        socket.setConnectionLostTimeout(0);
        if (!socket.connectBlocking()) {
            throw new IllegalStateException("Java-WebSocket did not connect");
        }
    }

    @Override
    void write(String text) {
        socket.send(text);
    }

    @Override
    public void close() {
        socket.close();
    }
}

package io.lxdesk.bench;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The JDK's WebSocket, with its listener run on the selector thread, which saves it a hand-off. */
final class JdkPeer extends Peer implements WebSocket.Listener {
    private final StringBuilder parts = new StringBuilder();
    private final WebSocket socket;
    private CompletableFuture<WebSocket> lastSend;

    JdkPeer(URI url) {
        lastSend = HttpClient.newBuilder()
                .proxy(HttpClient.Builder.NO_PROXY)
                .executor(Runnable::run)
                .build()
                .newWebSocketBuilder()
                .buildAsync(url, this);
        socket = lastSend.join();
    }

    // It allows one send at a time.
    @Override
    synchronized void write(String text) {
        lastSend = lastSend.thenCompose(ready -> ready.sendText(text, true));
    }

    @Override
    public void onOpen(WebSocket opened) {
        opened.request(Long.MAX_VALUE);
    }

    @Override
    public @Nullable CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        if (last && parts.isEmpty()) {
            read(text.toString());
        } else if (last) {
            read(parts.append(text).toString());
            parts.setLength(0);
        } else {
            parts.append(text);
        }
        return null;
    }

    @Override
    public void close() {
        socket.abort();
    }
}

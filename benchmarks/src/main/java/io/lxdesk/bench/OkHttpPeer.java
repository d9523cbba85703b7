package io.lxdesk.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import javax.net.SocketFactory;
import okhttp3.OkHttpClient;
import okhttp3.WebSocket;
import okhttp3.WebSocketListener;

/** OkHttp's WebSocket. */
final class OkHttpPeer extends Peer {
    private final OkHttpClient client = new OkHttpClient.Builder()
            .proxy(Proxy.NO_PROXY)
            .socketFactory(new NoDelay())
            .build();
    private final WebSocket socket;

    OkHttpPeer(URI url) {
        socket = client.newWebSocket(
                new okhttp3.Request.Builder().url(url.toString()).build(), new WebSocketListener() {
                    @Override
                    public void onMessage(WebSocket from, String text) {
                        read(text);
                    }
                });
    }

    @Override
    void write(String text) {
        if (!socket.send(text)) {
            throw new IllegalStateException("OkHttp did not take the order");
        }
    }

    @Override
    public void close() {
        socket.cancel();
        client.dispatcher().executorService().shutdown();
    }

    /** Gives OkHttp the socket option that the others have. It asks only for unconnected sockets. */
    private static final class NoDelay extends SocketFactory {
        @Override
        public Socket createSocket() throws IOException {
            Socket socket = new Socket();
            socket.setTcpNoDelay(true);
            return socket;
        }

        @Override
        public Socket createSocket(String host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(String host, int port, InetAddress local, int localPort) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(InetAddress host, int port) {
            throw new UnsupportedOperationException();
        }

        @Override
        public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
            throw new UnsupportedOperationException();
        }
    }
}

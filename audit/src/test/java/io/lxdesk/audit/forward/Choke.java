package io.lxdesk.audit.forward;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** A relay on loopback that stops reading from each client after so many bytes, as a cut network does. */
final class Choke implements AutoCloseable {
    final AtomicInteger choked = new AtomicInteger();
    private final ServerSocket server = new ServerSocket();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Choke(int port, int bytes) throws IOException {
        server.setReceiveBufferSize(8192);
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        threads.submit(() -> {
            while (true) {
                Socket client = server.accept();
                threads.submit(() -> relay(client, port, bytes));
            }
        });
    }

    private Void relay(Socket client, int port, int bytes) throws Exception {
        try (client;
                Socket upstream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            byte[] buffer = new byte[4096];
            threads.submit(() -> upstream.getInputStream().transferTo(client.getOutputStream()));
            for (int left = bytes; left > 0; ) {
                int count = client.getInputStream().read(buffer);
                upstream.getOutputStream().write(buffer, 0, count);
                left -= count;
            }
            choked.incrementAndGet();
            Receiver.hang();
        }
        return null;
    }

    int port() {
        return server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}

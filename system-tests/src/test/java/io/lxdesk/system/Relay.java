package io.lxdesk.system;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicLong;

/** Passes bytes between a listening socket, which may speak TLS, and a sandbox. It can stop reading the client. */
final class Relay implements AutoCloseable {
    private final ServerSocket server;
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicLong fromClients = new AtomicLong();
    private volatile CompletableFuture<Void> reading = CompletableFuture.completedFuture(null);

    Relay(ServerSocket unbound, URI venue) throws IOException {
        server = unbound;
        server.setReceiveBufferSize(4096);
        server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        run(() -> {
            while (true) {
                Socket client = server.accept();
                Socket upstream = new Socket(venue.getHost(), venue.getPort());
                client.setTcpNoDelay(true);
                upstream.setTcpNoDelay(true);
                sockets.addAll(List.of(client, upstream));
                run(() -> copy(client, upstream, true));
                run(() -> copy(upstream, client, false));
            }
        });
    }

    URI url(String scheme) {
        return URI.create(scheme + "://127.0.0.1:" + server.getLocalPort() + "/rpc/ws");
    }

    /** What clients have sent, TLS itself not counted. */
    long bytesFromClients() {
        return fromClients.get();
    }

    void stopReading() {
        reading = new CompletableFuture<>();
    }

    void resumeReading() {
        reading.complete(null);
    }

    private Void copy(Socket from, Socket to, boolean pausable) throws IOException {
        try (from;
                to) {
            byte[] buffer = new byte[8192];
            for (int n = from.getInputStream().read(buffer);
                    n >= 0;
                    n = from.getInputStream().read(buffer)) {
                if (pausable) {
                    fromClients.addAndGet(n);
                    reading.join();
                }
                to.getOutputStream().write(buffer, 0, n);
            }
        }
        return null;
    }

    // A task ends with an exception when its socket closes, which the future keeps quiet.
    static void run(Callable<Void> task) {
        Thread thread = new Thread(new FutureTask<>(task), "lxdesk-test-relay");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        resumeReading();
        server.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}

package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.sandbox.Sandbox;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.TrustManagerFactory;

/** Stands in front of a sandbox on loopback, as its TLS or as an HTTP proxy that leads nowhere else. */
final class Relay implements AutoCloseable {
    /** The heads of the CONNECT requests. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocket server;

    private Relay(ServerSocket server, Sandbox venue, boolean isProxy) {
        this.server = server;
        Callable<Void> accepting = () -> {
            while (true) {
                Socket client = server.accept();
                threads.submit(() -> serve(client, venue.url().getPort(), isProxy));
            }
        };
        threads.submit(accepting);
    }

    static Relay proxy(Sandbox venue) throws IOException {
        return new Relay(new ServerSocket(0, 10, InetAddress.getLoopbackAddress()), venue, true);
    }

    /** It shows the store's certificate, and may demand the same one of the client. */
    static Relay tls(Sandbox venue, KeyStore store, char[] password, boolean mutual)
            throws IOException, GeneralSecurityException {
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(store, password);
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        SSLServerSocket server = (SSLServerSocket)
                context.getServerSocketFactory().createServerSocket(0, 10, InetAddress.getLoopbackAddress());
        server.setNeedClientAuth(mutual);
        return new Relay(server, venue, false);
    }

    String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    private long serve(Socket client, int port, boolean isProxy) throws IOException {
        try (client;
                Socket upstream = new Socket(InetAddress.getLoopbackAddress(), port)) {
            if (isProxy) {
                StringBuilder head = new StringBuilder();
                while (head.indexOf("\r\n\r\n") < 0) {
                    head.append((char) client.getInputStream().readNBytes(1)[0]);
                }
                requests.add(head.toString());
                client.getOutputStream().write("HTTP/1.1 200 OK\r\n\r\n".getBytes(UTF_8));
            }
            threads.submit(() -> {
                try (client) {
                    return upstream.getInputStream().transferTo(client.getOutputStream());
                }
            });
            return client.getInputStream().transferTo(upstream.getOutputStream());
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdown();
    }
}

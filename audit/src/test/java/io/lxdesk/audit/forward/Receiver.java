package io.lxdesk.audit.forward;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** A syslog receiver on the JDK's TLS, which treats each connection as its script says. */
final class Receiver implements AutoCloseable {
    interface Script {
        void run(SSLSocket tls, Socket tcp) throws Exception;
    }

    final List<String> messages = new CopyOnWriteArrayList<>();
    final Script orderly = (tls, tcp) -> {
        messages.addAll(readAll(tls));
        tls.close();
    };
    volatile Script script = orderly;

    private final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    Receiver(SSLContext context, String protocol) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket tcp = server.accept();
                Script chosen = script;
                threads.submit(() -> {
                    try (tcp) {
                        SSLSocket tls = (SSLSocket) context.getSocketFactory().createSocket(tcp, null, false);
                        tls.setEnabledProtocols(new String[] {protocol});
                        tls.startHandshake();
                        chosen.run(tls, tcp);
                    }
                    return null;
                });
            }
        });
    }

    int port() {
        return server.getLocalPort();
    }

    /** One frame's message, or null at the sender's close. */
    static String read(SSLSocket tls) throws IOException {
        InputStream in = tls.getInputStream();
        StringBuilder length = new StringBuilder();
        for (int next = in.read(); next != ' '; next = in.read()) {
            if (next < 0) {
                return null;
            }
            length.append((char) next);
        }
        return new String(in.readNBytes(Integer.parseInt(length.toString())), ISO_8859_1);
    }

    static List<String> readAll(SSLSocket tls) throws IOException {
        List<String> all = new ArrayList<>();
        for (String message = read(tls); message != null; message = read(tls)) {
            all.add(message);
        }
        return all;
    }

    /** Holds the connection until the receiver is closed. */
    static void hang() throws InterruptedException {
        new CountDownLatch(1).await();
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }
}

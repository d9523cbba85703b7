package io.lxdesk.cli.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The sockets and the threads. Any thread may close it. */
final class Listener implements AutoCloseable {
    private static final int THREADS = 32;
    private static final int MAX_QUEUED = 256;
    private static final int PORT_TRIES = 10;
    private static final ThreadLocal<Deadline> READING = new ThreadLocal<>();

    private final Duration readLimit;
    private final Duration stallLimit;
    private final List<HttpServer> servers;
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            THREADS, THREADS, 1, TimeUnit.MINUTES, new ArrayBlockingQueue<>(MAX_QUEUED), daemons("lxdesk-console"));
    private final ScheduledThreadPoolExecutor timer =
            new ScheduledThreadPoolExecutor(1, daemons("lxdesk-console-timer"));

    /** A request must arrive whole within {@code readLimit}, and no write may wait longer than {@code stallLimit}. */
    Listener(int port, Duration readLimit, Duration stallLimit, Dispatcher dispatcher) {
        this.readLimit = readLimit;
        this.stallLimit = stallLimit;
        this.servers = bind(port);
        threads.allowCoreThreadTimeOut(true);
        timer.setRemoveOnCancelPolicy(true);
        for (HttpServer server : servers) {
            server.setExecutor(task -> threads.execute(() -> read(task)));
            server.createContext("/", exchange -> dispatcher.answer(finishReading(exchange)));
            server.start();
        }
    }

    static ThreadFactory daemons(String name) {
        return new DefaultThreadFactory(name, true);
    }

    /** Both of localhost's addresses, or another user could take the one that a browser tries first. */
    private static List<HttpServer> bind(int port) {
        for (int tries = 1; ; tries++) {
            List<HttpServer> bound = new ArrayList<>();
            try {
                bound.add(HttpServer.create(new InetSocketAddress(loopback(4), port), 0));
                if (NetworkInterface.getByInetAddress(loopback(16)) != null) {
                    int chosen = bound.get(0).getAddress().getPort();
                    bound.add(HttpServer.create(new InetSocketAddress(loopback(16), chosen), 0));
                }
                return bound;
            } catch (IOException e) {
                bound.forEach(Listener::discard);
                if (port != 0 || tries == PORT_TRIES || !(e instanceof BindException)) {
                    throw new UncheckedIOException(
                            "cannot listen at localhost:" + port + ": " + e.getMessage() + "; --port names another", e);
                }
            }
        }
    }

    /** A server that never started does not let go of its port. */
    private static void discard(HttpServer server) {
        server.start();
        server.stop(0);
    }

    private static InetAddress loopback(int bytes) throws IOException {
        byte[] address = new byte[bytes];
        address[0] = (byte) (bytes == 4 ? 127 : 0);
        address[bytes - 1] = 1;
        return InetAddress.getByAddress(address);
    }

    private void read(Runnable task) {
        Deadline reading = Deadline.after(readLimit, timer);
        READING.set(reading);
        try {
            task.run();
        } finally {
            reading.end();
            READING.remove();
        }
    }

    private Call finishReading(HttpExchange exchange) throws IOException {
        Call call = new Call(exchange, new Outlet(exchange, () -> Deadline.after(stallLimit, timer)));
        // Closing it drains what is left of a body that is too large.
        exchange.getRequestBody().close();
        Objects.requireNonNull(READING.get()).end();
        return call;
    }

    int port() {
        return servers.get(0).getAddress().getPort();
    }

    @Override
    public void close() {
        servers.forEach(server -> server.stop(0));
        threads.shutdown();
        timer.shutdownNow();
    }
}

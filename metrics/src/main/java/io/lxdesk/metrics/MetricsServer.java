package io.lxdesk.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.prometheus.metrics.exporter.httpserver.MetricsHandler;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Serves {@code /metrics} and {@code /health} over plain HTTP, without a login, on daemon threads of its own. Any
 * thread may call it.
 */
public final class MetricsServer implements AutoCloseable {
    /** Port 9464 on loopback. */
    public static final InetSocketAddress DEFAULT_ADDRESS =
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 9464);

    private static final int THREADS = 4;
    private static final int MAX_QUEUED = 256;
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    private final HttpServer server;
    private final MetricsHandler metrics;
    private final Supplier<Optional<String>> fault;
    private final Duration patience;
    private final String ownName;
    private final ThreadPoolExecutor workers = new ThreadPoolExecutor(
            THREADS, THREADS, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_QUEUED), MetricsServer::daemon);
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, MetricsServer::daemon);

    // Not the library's own server, which sets time limits for every JDK server in the process.
    MetricsServer(
            LxCollector collector, InetSocketAddress address, Supplier<Optional<String>> fault, Duration patience) {
        PrometheusRegistry registry = new PrometheusRegistry();
        registry.register(collector);
        this.metrics = new MetricsHandler(registry);
        this.fault = Objects.requireNonNull(fault, "fault");
        this.patience = patience;
        this.ownName = address.getHostString();
        this.server = bind(address);
        timer.setRemoveOnCancelPolicy(true);
        server.setExecutor(exchange -> workers.execute(() -> runInTime(exchange)));
        server.createContext("/", this::answer);
        // Its own thread is a daemon only if the one that starts it is.
        CompletableFuture.runAsync(server::start, workers).join();
    }

    /** Listens at {@link #DEFAULT_ADDRESS}. */
    public static MetricsServer start(LxCollector collector) {
        return start(collector, DEFAULT_ADDRESS);
    }

    /** Port 0 takes a free one. {@code /health} always answers 200. */
    public static MetricsServer start(LxCollector collector, InetSocketAddress address) {
        return start(collector, address, Optional::empty);
    }

    /**
     * Returns once it is listening.
     *
     * @param fault why {@code /health} should answer 503, if it should. It runs on the server's threads.
     * @throws UncheckedIOException if the address cannot be used
     */
    public static MetricsServer start(
            LxCollector collector, InetSocketAddress address, Supplier<Optional<String>> fault) {
        return new MetricsServer(collector, address, fault, PATIENCE);
    }

    private static HttpServer bind(InetSocketAddress named) {
        InetSocketAddress address =
                named.isUnresolved() ? new InetSocketAddress(named.getHostString(), named.getPort()) : named;
        try {
            if (address.isUnresolved()) {
                throw new UnknownHostException("unknown host");
            }
            // A JDK server that fails to bind leaves its socket and its timers behind, so a plain socket tries first.
            new ServerSocket(address.getPort(), 1, address.getAddress()).close();
            return HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot serve metrics on " + named.getHostString() + ":" + named.getPort() + ": " + e.getMessage(),
                    e);
        }
    }

    private static Thread daemon(Runnable task) {
        Thread thread = new Thread(task, "lxdesk-metrics");
        thread.setDaemon(true);
        return thread;
    }

    /** Or a few callers who stall would hold every thread. The interrupt closes their socket. */
    private void runInTime(Runnable exchange) {
        FutureTask<Boolean> task = new FutureTask<>(exchange, true);
        Future<?> limit;
        try {
            limit = timer.schedule(() -> task.cancel(true), patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException closed) {
            return;
        }
        task.run();
        limit.cancel(false);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (!isForUs(exchange.getRequestHeaders().getFirst("Host"))) {
                send(exchange, 403, "on loopback, this answers only as localhost");
                return;
            }
            switch (exchange.getRequestURI().getPath()) {
                case "/metrics" -> metrics.handle(exchange);
                case "/health" -> {
                    Optional<String> why = fault.get();
                    send(exchange, why.isEmpty() ? 200 : 503, why.orElse("ok"));
                }
                default -> send(exchange, 404, "try /metrics or /health");
            }
        }
    }

    /** Else a web page could point a name of its own at loopback, and read the positions. */
    private boolean isForUs(@Nullable String host) {
        if (host == null || !server.getAddress().getAddress().isLoopbackAddress()) {
            return true;
        }
        String name = host.replaceFirst(":[0-9]*$", "");
        return name.matches("(?i)localhost|[0-9.]+|\\[[0-9a-f:]+]") || name.equalsIgnoreCase(ownName);
    }

    private static void send(HttpExchange exchange, int status, String line) throws IOException {
        byte[] body = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : (line + "\n").getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }

    public int port() {
        return server.getAddress().getPort();
    }

    /** Frees the port at once. Closing twice is harmless. */
    @Override
    public void close() {
        server.stop(0);
        workers.shutdown();
        timer.shutdownNow();
    }
}

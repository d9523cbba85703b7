package io.lxdesk.threshold.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.lxdesk.threshold.internal.net.Threads;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Serves {@code /health} and {@code /metrics} over plain HTTP. Neither holds a secret or an order. */
final class Monitor implements AutoCloseable {
    private static final int MAX_QUEUED = 256;

    private final Node node;
    private final HttpServer server;
    private final ExecutorService threads = new ThreadPoolExecutor(
            4, 4, 0, TimeUnit.SECONDS, new ArrayBlockingQueue<>(MAX_QUEUED), Threads.named("signer-monitor"));

    Monitor(Node node, InetSocketAddress address) throws IOException {
        this.node = node;
        this.server = HttpServer.create(address, 0);
        server.setExecutor(threads);
        server.createContext("/", this::answer);
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            switch (exchange.getRequestURI().getPath()) {
                case "/health" -> {
                    Optional<String> fault = node.fault();
                    send(exchange, fault.isEmpty() ? 200 : 503, fault.orElse("ok") + "\n");
                }
                case "/metrics" -> send(exchange, 200, node.prometheus());
                default -> send(exchange, 404, "try /health or /metrics\n");
            }
        }
    }

    private static void send(HttpExchange exchange, int status, String text) throws IOException {
        byte[] body = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : text.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }

    @Override
    public void close() {
        server.stop(0);
        Threads.stop(threads);
    }
}

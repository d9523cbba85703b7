package io.lxdesk.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MetricsServerTest {
    private static final InetSocketAddress ANY_PORT = new InetSocketAddress("127.0.0.1", 0);

    private final LxCollector collector = new LxCollector().add(sink -> sink.gauge("lxdesk_one", "One.", 1));

    private static Socket send(MetricsServer server, String text) throws IOException {
        Socket socket = new Socket("127.0.0.1", server.port());
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return socket;
    }

    private static String get(MetricsServer server, String path) throws IOException {
        try (Socket socket = send(server, "GET " + path + " HTTP/1.0\r\n\r\n")) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void servesMetricsAndHealthOnDaemonThreads() throws IOException {
        AtomicReference<String> fault = new AtomicReference<>();
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (MetricsServer server = MetricsServer.start(collector, ANY_PORT, () -> Optional.ofNullable(fault.get()))) {
            assertThat(get(server, "/metrics")).startsWith("HTTP/1.1 200").contains("version=0.0.4", "lxdesk_one 1.0");
            assertThat(get(server, "/health")).startsWith("HTTP/1.1 200").endsWith("ok\n");
            fault.set("the disk is full");
            assertThat(get(server, "/health")).startsWith("HTTP/1.1 503").endsWith("the disk is full\n");
            assertThat(get(server, "/metricsx")).startsWith("HTTP/1.1 404");
            assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> !before.contains(thread))
                    .isNotEmpty()
                    .allMatch(Thread::isDaemon);
        }
        assertThat(MetricsServer.DEFAULT_ADDRESS.getAddress().isLoopbackAddress())
                .isTrue();
    }

    @Test
    void aBusyPortIsNamedAndAClosedOneIsFree() throws IOException {
        MetricsServer first = MetricsServer.start(collector, ANY_PORT);
        InetSocketAddress same = InetSocketAddress.createUnresolved("127.0.0.1", first.port());
        get(first, "/metrics");
        assertThatThrownBy(() -> MetricsServer.start(collector, same))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("cannot serve metrics on 127.0.0.1:" + first.port() + ": Address already in use");

        first.close();
        first.close();
        try (MetricsServer second = MetricsServer.start(collector, same)) {
            assertThat(get(second, "/metrics")).contains("lxdesk_one");
        }
    }

    @Test
    void aCallerWhoStallsIsCutOff() throws IOException {
        try (MetricsServer server = new MetricsServer(collector, ANY_PORT, Optional::empty, Duration.ofMillis(200));
                Socket stalled = send(server, "GET /met")) {
            stalled.setSoTimeout(60_000);
            assertThat(stalled.getInputStream().read()).isEqualTo(-1);
        }
    }

    @ParameterizedTest
    @CsvSource({"localhost:9464, 200", "127.0.0.1, 200", "[::1]:1, 200", "rebound.invalid:9464, 403"})
    void onLoopbackItAnswersOnlyUnderItsOwnNames(String host, String status) throws IOException {
        try (MetricsServer server = MetricsServer.start(collector, ANY_PORT);
                Socket socket = send(server, "GET /metrics HTTP/1.0\r\nHost: " + host + "\r\n\r\n")) {
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 " + status);
        }
    }
}

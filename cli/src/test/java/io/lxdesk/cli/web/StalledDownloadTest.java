package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StalledDownloadTest extends Served {
    /** More than the sockets' buffers hold. */
    private JournalReader largeJournal() {
        try (Journal journal = Journal.open(dir.resolve("large"))) {
            for (int i = 0; i < 12_000; i++) {
                journal.append(new AuditEvent()
                        .begin(AuditKind.DECISION)
                        .set(AuditField.SYMBOL, i == 0 ? "ETH-USD" : "BTC-USD")
                        .set(AuditField.DETAIL, "x".repeat(1000)));
            }
        }
        return JournalReader.of(dir.resolve("large"));
    }

    private static String ticket(Caller caller, String filter) {
        return caller.post("/api/export?format=jsonl" + filter, Map.of())
                .json()
                .path("url")
                .asText();
    }

    @Test
    void pausedDownloadsAreDroppedAndLeaveRoomForTheNext() throws IOException {
        JournalReader reader = largeJournal();
        Verifications none = new Verifications(new JournalSource(reader, false, record -> ""), pass -> {}, () -> now);
        Sessions sessions = new Sessions(users, () -> now);
        Dispatcher dispatcher =
                new Dispatcher(new ExportRoutes(reader, none, () -> now, log::add).routes(), sessions, log::add);
        List<Socket> paused = new ArrayList<>();
        try (Listener listener = new Listener(0, Duration.ofMinutes(1), Duration.ofSeconds(2), dispatcher)) {
            String host = "localhost:" + listener.port();
            Caller viewer = new Caller(
                    URI.create("http://" + host),
                    sessions.begin(users.find("viewer").orElseThrow()));
            for (int i = 0; i < ExportRoutes.MAX_EXPORTS; i++) {
                Socket socket = new Socket();
                paused.add(socket);
                socket.setReceiveBufferSize(4096);
                socket.connect(new InetSocketAddress("127.0.0.1", listener.port()));
                String request = "GET " + ticket(viewer, "") + " HTTP/1.1\r\nHost: " + host + "\r\n\r\n";
                socket.getOutputStream().write(request.getBytes(US_ASCII));
            }

            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(log)
                            .filteredOn(line -> line.endsWith("broken off: the download had stalled"))
                            .hasSize(ExportRoutes.MAX_EXPORTS));
            await().untilAsserted(() -> assertThat(viewer.get(ticket(viewer, "&symbol=ETH-USD"))
                            .response()
                            .body())
                    .contains("ETH-USD"));
        } finally {
            for (Socket socket : paused) {
                socket.close();
            }
        }
    }
}

package io.lxdesk.cli.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class GuardsTest extends Served {
    private static final Map<String, Role> NOT_FOR_VIEWERS = Map.of(
            "/api/halt", Role.OPERATOR,
            "/api/reduce-only", Role.OPERATOR,
            "/api/resume", Role.OPERATOR,
            "/api/vote", Role.APPROVER,
            "/api/approver", Role.APPROVER);
    private static final List<String> WITH_THEIR_OWN_PROOF = List.of("/api/login", "/download");

    private static Caller.Answer call(Caller caller, Route route) {
        return caller.send(route.method(), route.path(), route.method().equals("POST") ? "{}" : null);
    }

    @Test
    void everyRouteNeedsALoginAndItsRole() {
        List<Route> routes = console.routes.stream()
                .filter(route -> !WITH_THEIR_OWN_PROOF.contains(route.path()))
                .sorted(Comparator.comparing(route -> route.path().equals("/api/logout")))
                .toList();
        assertThat(routes).extracting(Route::path).containsAll(NOT_FOR_VIEWERS.keySet());
        for (Route route : routes) {
            call(anonymous, route).isRefused(401, "log in first");
            call(new Caller(console.url(), "0".repeat(64)), route).isRefused(401, "log in first");
        }
        for (Role role : Role.values()) {
            Caller caller = as(role);
            for (Route route : routes) {
                Role needed = NOT_FOR_VIEWERS.getOrDefault(route.path(), role);
                if (needed == role) {
                    assertThat(call(caller, route).status())
                            .as("%s as %s", route.path(), role)
                            .isIn(200, 400);
                } else {
                    call(caller, route).isRefused(403, "takes the " + needed.word() + " role");
                }
            }
            caller.get("/api/session").isRefused(401, "log in first");
        }
    }

    /** The JDK's client would not send another Host. */
    private String raw(String head) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", console.url().getPort())) {
            socket.getOutputStream().write((head + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    @Test
    void answersOnlyToLoopbacksNames() throws IOException {
        for (String host : List.of("localhost:9000", "127.0.0.1:7420", "[::1]:7420")) {
            assertThat(raw("GET / HTTP/1.1\r\nHost: " + host)).startsWith("HTTP/1.1 200");
        }
        for (String host : List.of(
                "desk.invalid", "localhost.invalid:7420", "x.localhost", "localhost\r\nHost: desk.invalid", "")) {
            assertThat(raw("GET / HTTP/1.1\r\nHost: " + host))
                    .startsWith("HTTP/1.1 403")
                    .contains("only as localhost");
        }
        assertThat(raw("GET / HTTP/1.0")).startsWith("HTTP/1.1 403");
    }

    @Test
    void anotherOriginCanNeitherReadNorHaltEvenWithAToken() throws IOException {
        Caller operator = as(Role.OPERATOR);
        for (String origin : List.of(
                "http://desk.invalid",
                "null",
                "http://localhost:1",
                "https://" + console.url().getAuthority())) {
            operator.send("POST", "/api/halt", "{\"reason\":\"\"}", "Origin", origin)
                    .isRefused(403, "its own page");
            operator.get("/api/trading", "Origin", origin).isRefused(403, "its own page");
        }
        assertThat(raw("POST /api/halt HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
                        + "Authorization: Bearer " + operator.token()))
                .contains("its own page");
        operator.send("POST", "/api/halt", "{\"reason\":\"\"}", "Content-Type", "text/plain")
                .isRefused(415, "application/json");
        operator.get("/api/halt").isRefused(405, "takes POST");

        assertThat(gate.isHalted()).isFalse();
    }

    @Test
    void listensOnNoOtherAddress() throws IOException {
        int port = console.url().getPort();
        // Another of loopback's addresses, which a wildcard socket would hold too. Only Linux has it by default.
        assumeTrue(System.getProperty("os.name").equals("Linux"));
        new ServerSocket(port, 1, InetAddress.getByName("127.0.0.2")).close();
        assertThatThrownBy(() -> new ServerSocket(port, 1, InetAddress.getByName("127.0.0.1")))
                .hasMessageContaining("in use");
    }

    @Test
    void aCallerWhoStopsSendingIsDroppedAndASlowAnswerIsNot() throws IOException {
        CompletableFuture<JsonNode> late = new CompletableFuture<>();
        CountDownLatch asked = new CountDownLatch(1);
        Route slow = new Route("GET", "/slow", null, call -> {
            asked.countDown();
            return Call.object().put("interrupted", late.join() != null && Thread.interrupted());
        });
        Dispatcher dispatcher = new Dispatcher(List.of(slow), new Sessions(users, () -> now), log::add);
        try (Listener listener = new Listener(0, Duration.ofSeconds(1), Duration.ofMinutes(1), dispatcher);
                Socket stalled = new Socket("127.0.0.1", listener.port())) {
            Caller patient = new Caller(URI.create("http://localhost:" + listener.port()));
            CompletableFuture<Caller.Answer> answer = CompletableFuture.supplyAsync(() -> patient.get("/slow"));
            await().until(() -> asked.getCount() == 0);
            stalled.getOutputStream().write("POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n{".getBytes(UTF_8));

            assertThat(stalled.getInputStream().read()).isEqualTo(-1);
            late.complete(Call.object());
            assertThat(answer.join().json()).hasToString("{\"interrupted\":false}");
        }
    }

    @Test
    void servesOnlyThePagesFiles() throws IOException {
        assertThat(anonymous
                        .get("/")
                        .response()
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("default-src 'none'", "frame-ancestors 'none'", "trusted-types 'none'")
                .doesNotContain("unsafe", "http");
        assertThat(anonymous.get("/lib/uplot.js").status()).isEqualTo(200);
        for (String path : List.of("/../../desk.yaml", "/%2e%2e/Assets.class", "/../page/app.js", "/absent.js")) {
            assertThat(raw("GET " + path + " HTTP/1.1\r\nHost: localhost")).startsWith("HTTP/1.1 404");
        }
    }

    @Test
    void aBadBodyIsNamedAndNotQuoted() {
        anonymous.send("POST", "/api/login", "{\"password\": canary").isRefused(400, "not JSON");
        anonymous.post("/api/login", Map.of("name", 1, "password", "canary")).isRefused(400, "'name' must be text");
        anonymous.tryLogin("viewer", "canary".repeat(3000)).isRefused(413, "larger than");
    }
}

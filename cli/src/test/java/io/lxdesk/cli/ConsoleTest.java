package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.lxdesk.cli.web.Caller;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.sandbox.VenueOrder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConsoleTest extends ConsoleTerminal {
    private static final String ORDER =
            "order place --config @/desk.yaml --symbol BTC-USD --side buy --price 49000 --quantity ";

    @Test
    void besideTradingItLeavesTheJournalFreeAndAHaltCancelsUnderTheLoginsName() throws IOException {
        addLogin("olga", "operator");
        try (Sandbox venue = externalVenue();
                Background console = start(CONSOLE)) {
            Caller olga = logIn(console, "olga");
            assertThat(olga.get("/api/records").json().path("records")).isEmpty();
            run(ORDER + "0.1").exits(0);
            assertThat(olga.get("/api/limits").json().at("/limits/0/used").asText())
                    .isEqualTo("4900");
            assertThat(olga.get("/api/records?kind=reply")
                            .json()
                            .at("/records/0/text")
                            .asText())
                    .contains("accepted");
            JsonNode newest = olga.get("/api/records?limit=1").json();

            assertThat(olga.post("/api/halt", Map.of("reason", "a drill"))
                            .json()
                            .path("warnings"))
                    .isEmpty();
            assertThat(venue.orders()).extracting(VenueOrder::status).containsExactly("cancelled");
            assertThat(olga.get("/api/records?limit=1").json()).isEqualTo(newest);
            assertThat(run(ORDER + "0.1").exits(1).toString()).contains("halted by olga: a drill");
            assertThat(olga.get("/api/records?kind=halt&actor=olga").json().path("records"))
                    .hasSize(1);

            assertThat(stop(console).exits(0).err()).contains("olga logged in", "halted by olga");
        }
    }

    @Test
    void theApproverRoleAloneApprovesNothing() throws IOException {
        addLogin("ann", "approver");
        String key = newKey("ann", " --unencrypted").substring("ann: ".length());
        listApprovers("ann: " + key);
        edit("desk.yaml", "audit: audit", "audit: audit\nmetrics: {listen: '127.0.0.1:" + freePort() + "'}");
        try (Background console = start(CONSOLE);
                Background trader = start(ORDER + "1")) {
            String id = requestOf(trader);
            Caller ann = logIn(console, "ann");

            ann.post(
                            "/api/vote",
                            Map.of("id", id, "key", key, "approves", true, "reason", "", "signature", "00".repeat(64)))
                    .isRefused(409, "the signature is not ann's");
            assertThat(ann.get("/api/approval?id=" + id).json().path("approvedBy"))
                    .isEmpty();
            ann.get("/api/approval?id=../halt").isRefused(400, "48 hex digits");
            await().untilAsserted(() -> assertThat(ann.get("/api/health")
                            .json()
                            .at("/series/connections_ready/0/value")
                            .asInt())
                    .isEqualTo(1));
            stop(trader);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    private Map<Path, String> contents(Path directory) throws IOException {
        Map<Path, String> all = new HashMap<>(
                Map.of(directory, Files.getLastModifiedTime(directory).toString()));
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                all.put(file, Files.getLastModifiedTime(file) + " " + Arrays.hashCode(Files.readAllBytes(file)));
            }
        }
        return all;
    }

    @Test
    void aJournalAloneIsOnlyReadAndHasNoSwitchEvenForAnOperator() throws IOException {
        addLogin("olga", "operator");
        run("order submit @/orders.csv --config @/desk.yaml").exits(0);
        Map<Path, String> before = contents(dir.resolve("audit"));
        try (Background console = start("console --journal @/audit --users @/console-users.yaml --port 0")) {
            Caller olga = logIn(console, "olga");

            String export = olga.post("/api/export?format=csv", Map.of())
                    .json()
                    .path("url")
                    .asText();
            assertThat(olga.get(export).response().body())
                    .isEqualTo(run("audit export @/audit --format csv").out());
            await().until(() -> olga.get("/api/verification").json().has("result"));
            olga.post("/api/halt", Map.of("reason", "")).isRefused(404, "nothing at that address");
            stop(console).exits(0);
        }
        assertThat(contents(dir.resolve("audit"))).isEqualTo(before);
    }

    @Test
    void withNoLoginsThePrintedOneOnlyViews() {
        try (Background console = start(CONSOLE)) {
            Caller viewer = new Caller(urlOf(console)).logIn("viewer", printed(console, "the password (\\S+)"));

            assertThat(viewer.get("/api/trading").json().path("mode").asText()).isEqualTo("normal");
            viewer.post("/api/halt", Map.of("reason", "")).isRefused(403, "operator role");
            run("console --config @/desk.yaml --port " + viewer.url().getPort())
                    .isOneLineSaying(2, "--port names another");
        }
    }

    @Test
    void loginsAreManagedInAnOwnerOnlyFile() throws IOException {
        String desk = " --config @/desk.yaml";
        addLogin("ann", "approver,operator");
        addLogin("bo", "viewer");
        environment.remove(ConsoleUsersCommand.PASSWORD);
        String madeUp = run("console users password ann" + desk).exits(0).out().strip();
        run("console users roles ann --role approver" + desk).exits(0);
        run("console users remove bo" + desk).exits(0);

        Path file = dir.resolve("console-users.yaml");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(file).content().contains("version: 1", "$argon2id$").doesNotContain(PASSWORD, madeUp);
        assertThat(run("console users list" + desk).exits(0).out())
                .hasLineCount(2)
                .contains("ann   viewer,approver\n");
        try (Background console = start(CONSOLE)) {
            new Caller(urlOf(console)).tryLogin("ann", PASSWORD).isRefused(401, "wrong");
            new Caller(urlOf(console)).tryLogin("ann", madeUp).json();
        }
    }

    @Test
    void badInputNamesItsCauseAndItsPlace() throws IOException {
        String desk = " --config @/desk.yaml";
        addLogin("ann", "viewer");
        Map.of(
                        "console",
                        "either --config FILE or --journal DIR",
                        "console --journal @/absent",
                        "absent",
                        "console --port 70000" + desk,
                        "--port",
                        "console --metrics file:///canary" + desk,
                        "--metrics: expected a URL",
                        "console --users @/absent.yaml" + desk,
                        "absent.yaml: no such file",
                        "console users add ANN" + desk,
                        "already a login",
                        "console users add <b>" + desk,
                        "a name is up to 64",
                        "console users add bo --role admin" + desk,
                        "--role: 'admin' is not one of",
                        "console users remove bo" + desk,
                        "there is no login bo",
                        "demo --console --json",
                        "cannot be given together")
                .forEach((line, why) -> run(line).isOneLineSaying(2, why));
        environment.put(ConsoleUsersCommand.PASSWORD, "canary");
        run("console users add bo" + desk).isOneLineSaying(2, "LXDESK_CONSOLE_PASSWORD: a password has from 12");

        edit("console-users.yaml", "$argon2id", "canary");
        run(CONSOLE).isOneLineSaying(2, "console-users.yaml line 4: users.ann.password: not an Argon2id hash");
        edit("console-users.yaml", "version: 1", "version: 2");
        run(CONSOLE).isOneLineSaying(2, "reads version 1 only");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "policy.yaml | tiers: | teirs: | Limits and approvals are left out | true",
                "desk.yaml | audit: audit | audit: {directory: audit, checkpointKey: absent} | not held against | true",
                "desk.yaml | audit: audit | audit: {directory: audit, encryptionKeys: absent} | journal is left | true",
                "desk.yaml | audit: audit | metrics: {lisen: here} | The metrics are left out | true",
                "desk.yaml | audit: audit | database: {usr: ann} | can only halt this host | false",
                "desk.yaml | audit: audit | adit: audit | The switch can only halt | false"
            })
    void aBrokenPartIsNamedAndTheSwitchWorksWithoutIt(
            String file, String sound, String broken, String loss, boolean resumes) throws IOException {
        addLogin("olga", "operator");
        run(ORDER + "0.1").exits(0);
        edit(file, sound, broken);
        try (Background console = start(CONSOLE)) {
            Caller olga = logIn(console, "olga");
            assertThat(olga.get("/api/session").json().path("problems"))
                    .singleElement()
                    .asString()
                    .contains(loss, file);

            JsonNode halt = olga.post("/api/halt", Map.of("reason", "a drill")).json();
            assertThat(halt.path("warnings").toString().contains("other hosts")).isEqualTo(!resumes);
            edit(file, broken, sound);
            assertThat(run(ORDER + "0.1").exits(1).toString()).contains("halted by olga: a drill");
            String seen = olga.get("/api/trading").json().path("stamp").asText();
            assertThat(olga.post("/api/resume", Map.of("reason", "", "seen", seen))
                            .status())
                    .isEqualTo(resumes ? 200 : 409);
            run(ORDER + "0.1").exits(resumes ? 0 : 1);
            assertThat(stop(console).exits(0).err()).contains("warning: ", loss);
        }
    }

    private void withJournal(String flags, BiConsumer<Caller, JsonNode> check) {
        try (Background console =
                start(("console --journal @/audit --users @/console-users.yaml --port 0 " + flags).strip())) {
            Caller vic = logIn(console, "vic");
            check.accept(vic, await().until(() -> vic.get("/api/verification").json(), state -> state.has("at")));
        }
    }

    private String newCheckpointKey(String name) {
        return run("audit new-checkpoint-key @/" + name).exits(0).out().strip();
    }

    @Test
    void aJournalAloneIsOpenedWithItsKeysAndHeldAgainstAKeyAndCheckpoints() throws IOException {
        addLogin("vic", "viewer");
        String key = newCheckpointKey("signing.pem");
        run("audit new-encryption-key @/keys --id one").exits(0);
        edit(
                "desk.yaml",
                "audit: audit",
                "audit: {directory: audit, checkpointKey: signing.pem, encryptionKeys: keys}");
        run(ORDER + "0.1").exits(0);
        Files.writeString(
                dir.resolve("kept"), run("audit checkpoint @/audit").exits(0).out());

        withJournal("--key " + key + " --checkpoints @/kept --keys @/keys", (vic, state) -> {
            assertThat(state.path("isAnchored").asBoolean()).isTrue();
            assertThat(state.at("/result/problem").isNull()).isTrue();
            assertThat(state.at("/result/checkpointed").asInt()).isPositive();
            assertThat(vic.get("/api/records?kind=reply").json().toString()).contains("accepted");
        });
        withJournal("", (vic, state) -> {
            assertThat(state.path("isAnchored").asBoolean()).isFalse();
            vic.get("/api/records").isRefused(400, "which was not given");
        });
        withJournal(
                "--key " + newCheckpointKey("other.pem"),
                (vic, state) -> assertThat(state.at("/result/problem").asText()).contains("key"));

        // Only the checkpoints that were kept elsewhere tell a journal that was written anew.
        Files.move(dir.resolve("audit"), dir.resolve("former"));
        run(ORDER + "0.1").exits(0);
        withJournal(
                "--key " + key,
                (vic, state) -> assertThat(state.at("/result/problem").isNull()).isTrue());
        withJournal(
                "--key " + key + " --checkpoints @/kept",
                (vic, state) -> assertThat(state.at("/result/problem").asText()).contains("checkpoint"));
    }
}

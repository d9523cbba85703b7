package io.lxdesk.cli.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginsTest extends Served {
    @ParameterizedTest
    @ValueSource(strings = {"operator", "canary-nobody"})
    void guessesAreSlowedAlikeWhetherOrNotTheNameExists(String name) {
        for (int i = 0; i < 5; i++) {
            anonymous.tryLogin(name, "canary-guess").isRefused(401, "the name or the password is wrong");
        }
        anonymous.tryLogin(name, PASSWORD).isRefused(429, "wait 5 s");
        pass(Duration.ofSeconds(5));
        anonymous.tryLogin(name, "canary-guess").isRefused(401, "wrong");
        anonymous.tryLogin(name, PASSWORD).isRefused(429, "wait 10 s");
        assertThat(as(Role.VIEWER).token()).isNotEmpty();

        pass(Duration.ofSeconds(10));
        assertThat(anonymous.tryLogin(name, PASSWORD).status()).isEqualTo(name.equals("operator") ? 200 : 401);
    }

    @Test
    void aFloodOfMadeUpNamesDoesNotResetARealOne() {
        Throttle throttle = new Throttle(() -> now);
        for (int i = 0; i < 30; i++) {
            pass(Duration.ofMinutes(1));
            assertThat(throttle.attempt("ann", true)).isZero();
        }
        IntStream.range(0, 10_000).forEach(i -> throttle.attempt("name" + i, false));

        assertThat(throttle.attempt("ann", true)).isEqualTo(Duration.ofMinutes(1));
    }

    @Test
    void pollingDoesNotKeepASessionAndUseDoesOnlyForItsLifetime() {
        Caller idle = as(Role.VIEWER);
        Caller busy = as(Role.VIEWER);
        Instant end = now.plus(Sessions.LIFETIME);
        pass(Sessions.IDLE.minusSeconds(1));
        idle.get("/api/session", "Lxdesk-Poll", "1").json();
        busy.get("/api/session").json();
        pass(Duration.ofSeconds(1));
        idle.get("/api/session").isRefused(401, "log in");

        for (; now.isBefore(end); pass(Duration.ofMinutes(23))) {
            busy.get("/api/session").json();
        }
        busy.get("/api/session").isRefused(401, "log in");
    }

    @Test
    void aChangeToTheFileHoldsAtOnce() throws IOException {
        Caller viewer = as(Role.VIEWER);
        Caller approver = as(Role.APPROVER);
        Caller operator = as(Role.OPERATOR);
        users.change(all -> List.of(
                new User("approver", Set.of(Role.APPROVER), PasswordHash.of(PASSWORD)),
                new User("operator", Set.of(), HASH)));

        viewer.get("/api/session").isRefused(401, "log in");
        approver.get("/api/session").isRefused(401, "log in");
        operator.post("/api/halt", Map.of("reason", "")).isRefused(403, "operator role");
    }

    @Test
    void aFileThatOthersMayReadLetsNobodyInAndOnlyTheTerminalHearsWhy() throws IOException {
        Caller viewer = as(Role.VIEWER);
        Files.setPosixFilePermissions(dir.resolve("users.yaml"), PosixFilePermissions.fromString("rw-r-----"));

        viewer.get("/api/session").isRefused(503, "the logins cannot be read");
        assertThat(anonymous.tryLogin("viewer", PASSWORD).response().body())
                .contains("cannot be read")
                .doesNotContain("users.yaml");
        assertThat(log)
                .filteredOn(line -> line.contains("users.yaml: only its owner"))
                .hasSize(1);
    }

    @Test
    void aHashIsSaltedAndAcceptsEitherSpellingOfAnAccent() {
        String composed = "caf\u00e9 au lait chaud";
        PasswordHash stored = PasswordHash.parse(PasswordHash.of(composed).stored());

        assertThat(stored.matches("cafe\u0301 au lait chaud")).isTrue();
        assertThat(stored.matches("cafe au lait chaud")).isFalse();
        assertThat(stored.stored())
                .startsWith("$argon2id$v=19$m=19456,t=2,p=1$")
                .isNotEqualTo(PasswordHash.of(composed).stored());
    }

    @Test
    void aNamesSessionsGiveWayOnlyToItsOwn() {
        Sessions sessions = new Sessions(users, () -> now);
        String operator = sessions.begin(users.find("operator").orElseThrow());
        User viewer = users.find("viewer").orElseThrow();
        List<String> many =
                IntStream.range(0, 1100).mapToObj(i -> sessions.begin(viewer)).toList();

        assertThat(sessions.user(operator, true)).isPresent();
        assertThat(many.stream().filter(token -> sessions.user(token, true).isPresent()))
                .containsExactlyElementsOf(many.subList(many.size() - Sessions.MAX_PER_NAME, many.size()));
    }
}

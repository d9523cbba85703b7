package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.lxdesk.cli.web.Caller;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;

/** A desk with approvers and logins, for the tests of its console. */
abstract class ConsoleTerminal extends Terminal {
    static final String PASSWORD = "canary-password";
    static final String PASSPHRASE = "canary-passphrase-\u00e9";
    static final String CONSOLE = "console --config @/desk.yaml --port 0";

    @BeforeEach
    void setSecrets() {
        environment = new HashMap<>(LOGIN);
        environment.put(ConsoleUsersCommand.PASSWORD, PASSWORD);
        environment.put(ApproverAction.PASSPHRASE, PASSPHRASE);
    }

    void addLogin(String name, String roles) {
        run("console users add " + name + " --role " + roles + " --config @/desk.yaml")
                .exits(0);
    }

    /** Lists a line such as {@code ann: ed25519:…}, and the second approver that the highest tier needs. */
    void listApprovers(String line) throws IOException {
        edit("policy.yaml", "tiers:", "approvers: {" + line + ", " + newKey("bo", " --unencrypted") + "}\ntiers:");
        edit("desk.yaml", "# trader: ann", "client: {approvalTimeout: 1m}\ntrader: cy");
    }

    String newKey(String name, String flags) {
        return name + ": "
                + run("approvals new-key @/" + name + ".pem" + flags)
                        .exits(0)
                        .out()
                        .strip();
    }

    Background start(String line) {
        return new Background(this, Output.FILE, line);
    }

    static String printed(Background command, String pattern) {
        Pattern wanted = Pattern.compile(pattern);
        String output = await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(10))
                .until(
                        () -> command.out + "\n" + command.err,
                        text -> wanted.matcher(text).find() || text.contains("lxdesk: "));
        assertThat(output).containsPattern(wanted);
        return wanted.matcher(output).results().findFirst().orElseThrow().group(1);
    }

    static URI urlOf(Background console) {
        return URI.create(printed(console, "(http://localhost:\\d+/)"));
    }

    static Caller logIn(Background console, String name) {
        return new Caller(urlOf(console)).logIn(name, PASSWORD);
    }

    static String requestOf(Background trader) {
        return printed(trader, "Waiting for approval: request (\\w+) ");
    }

    static Run stop(Background command) {
        command.console.stop.request();
        Run run = command.end();
        assertThat(run.out() + run.err()).doesNotContain("canary");
        return run;
    }
}

package io.lxdesk.cli;

import io.lxdesk.LxClient;
import io.lxdesk.OrderFilter;
import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.cli.web.Controls;
import io.lxdesk.cli.web.JournalSource;
import io.lxdesk.cli.web.PasswordHash;
import io.lxdesk.cli.web.Role;
import io.lxdesk.cli.web.User;
import io.lxdesk.cli.web.Users;
import io.lxdesk.cli.web.WebConsole;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.metrics.MetricsServer;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.spi.Metered;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.stream.Stream;

/** {@code demo --console}: a desk that trades on an embedded sandbox until it is stopped, and its console. */
final class DemoConsole {
    private static final Duration STEP = Duration.ofMillis(400);

    private DemoConsole() {}

    static void run(Path parent, Custody.Kind kind, int port, Console console)
            throws IOException, InterruptedException {
        // A directory of its own, so that no desk's policy or key is ever replaced.
        Path home = Files.createTempDirectory(Files.createDirectories(parent), "lxdesk-demo-");
        DemoPolicy policy = new DemoPolicy(home);
        Path audit = home.resolve("audit");
        CheckpointKey key = CheckpointKey.generate();
        try (Opened opened = new Opened()) {
            Journal journal = Journal.builder(audit)
                    .checkpoints(key)
                    .checkpointEvery(Duration.ofSeconds(2))
                    .open();
            opened.accept(journal::close);
            PolicyGate gate = openGate(policy.file, journal, console, opened);
            DemoWallet keeper = DemoCommand.open(kind, home, journal, policy::nodeGate, console::progress);
            opened.accept(keeper::close);
            Sandbox venue = Embedded.active(
                            Sandbox.builder().signer(keeper.wallet().address().toString()))
                    .start();
            opened.accept(venue::close);
            LxClient client = DemoCommand.client(venue, keeper.wallet(), home, gate, journal)
                    .trader("cy")
                    .poolSize(2)
                    .connect();
            opened.accept(client::close);

            Controls controls = new Controls(
                    gate,
                    true,
                    approver -> ApproverNames.of(approver, policy.file),
                    () -> client.cancelAll(OrderFilter.ALL));
            URI metrics = serveMetrics(Stream.of(client, gate, journal, keeper.wallet()), opened);
            JournalSource source =
                    new JournalSource(JournalReader.of(audit).trust(key.publicKey()), true, RecordText::of);
            String password = PasswordHash.newPassword();
            User visitor = new User(DemoPolicy.VISITOR, EnumSet.allOf(Role.class), PasswordHash.of(password));
            WebConsole web = ConsoleCommand.start(
                    new WebConsole.Subject("Demo desk", true, controls, source, metrics),
                    Users.only(visitor),
                    port,
                    console);
            opened.accept(web::close);
            welcome(web.url(), password, policy, console);

            DemoTrader trader = new DemoTrader(client, gate);
            while (!console.stop.isRequested()) {
                trader.step();
                policy.step(gate);
                console.stop.pause(STEP);
            }
        }
        console.progress("Stopped. To look at its journal again: ./lxdesk console --journal " + Words.quoted(audit)
                + " --key " + key.publicKey());
    }

    private static PolicyGate openGate(Path file, Journal journal, Console console, Opened opened) {
        PolicyGate gate = PolicyGate.builder(Policy.load(file))
                .watch(file)
                .state(file.resolveSibling("state"))
                .audit(journal)
                .onProblem(problem -> console.progress("warning: " + problem))
                .build();
        opened.accept(gate::close);
        gate.setPosition("BTC-USD", new BigDecimal("20.5"), "demo");
        gate.setPosition("ETH-USD", new BigDecimal("-215"), "demo");
        gate.setPosition("LUX-USD", new BigDecimal("120000"), "demo");
        return gate;
    }

    private static URI serveMetrics(Stream<Object> parts, Opened opened) {
        MetricsServer server = MetricsServer.start(
                new LxCollector().add(parts.filter(Metered.class::isInstance).toArray(Metered[]::new)),
                InetSocketAddress.createUnresolved("127.0.0.1", 0));
        opened.accept(server::close);
        return URI.create("http://127.0.0.1:" + server.port() + "/metrics");
    }

    private static void welcome(URI url, String password, DemoPolicy policy, Console console) {
        Stream.of(
                        "",
                        "A desk is trading on the sandbox, with no real money. Open its console:",
                        "",
                        "  Address   " + url,
                        "  Name      " + DemoPolicy.VISITOR,
                        "  Password  " + password,
                        "  Key file  " + policy.visitorsKey,
                        "",
                        "To approve an order, open Approvals, pick a request, and choose that key file; it has no",
                        "passphrase. Where two approvals are needed, " + DemoPolicy.COLLEAGUE
                                + " (scripted) gives the first.",
                        "To try a passkey, create one there and put its line in place of " + DemoPolicy.VISITOR
                                + "'s in",
                        policy.file.toString(),
                        "",
                        "Ctrl-C stops it.")
                .forEach(console::result);
    }
}

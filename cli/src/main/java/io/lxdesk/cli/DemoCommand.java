package io.lxdesk.cli;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.ClientBuilder;
import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.Metrics;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalQuery;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.Verification;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.TypedData;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.spi.AuditField;
import io.lxdesk.ws.JsonRpcDialect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code demo}: sets up a desk on an embedded sandbox, plays the {@link DemoTour}, and checks the journal. */
@Command(name = "demo", description = "Runs the whole order path on an embedded sandbox.")
final class DemoCommand extends Action {
    private static final OrderScheme SCHEME = Eip712OrderScheme.of(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT));

    // Generous, so that a cold JVM on a busy machine does not turn an answer into a timeout.
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    @Option(
            names = "--dir",
            paramLabel = "DIR",
            description = "Where the journal is left. Default: a new temporary directory.")
    @Nullable
    Path dir;

    @Option(
            names = "--custody",
            paramLabel = "KIND",
            description = "threshold (the default), local, or a fake of fireblocks, bitgo or copper.")
    String custody = "threshold";

    @Option(names = "--json", description = "Prints the signed orders as JSON, and the story to standard error.")
    boolean json;

    @Option(names = "--console", description = "Keeps a desk trading until it is stopped, and serves its web console.")
    boolean live;

    @Option(names = "--port", paramLabel = "N", description = "With --console: its port. Default: a free one.")
    @Nullable
    Integer port;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Custody.Kind kind = Words.at("--custody", () -> Words.parse(Custody.Kind.class, custody));
        if (live) {
            return serve(kind);
        }
        if (port != null) {
            throw new IllegalArgumentException("--port needs --console");
        }
        Path home = (dir == null ? Files.createTempDirectory("lxdesk-demo-") : dir)
                .toAbsolutePath()
                .normalize();
        Consumer<String> say = json ? console::progress : console::result;
        return play(home, say, kind);
    }

    private int serve(Custody.Kind kind) throws IOException, InterruptedException {
        if (json) {
            throw new IllegalArgumentException("--json and --console cannot be given together");
        }
        int chosen = Objects.requireNonNullElse(port, 0);
        ConsoleCommand.requirePort(chosen);
        Path parent = dir == null ? Path.of(System.getProperty("java.io.tmpdir")) : dir;
        DemoConsole.run(parent.toAbsolutePath().normalize(), kind, chosen, console);
        return Exit.DONE;
    }

    static ClientBuilder client(Sandbox venue, WalletAdapter wallet, Path home, PolicyGate gate, Journal journal) {
        return LxClient.builder()
                .endpoint(venue.url())
                .credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                .dialect(JsonRpcDialect.signing(SCHEME))
                .wallet(wallet, home.resolve("nonces"))
                .gate(gate)
                .audit(journal)
                .connectTimeout(TIMEOUT)
                .requestTimeout(TIMEOUT);
    }

    static DemoWallet open(
            Custody.Kind kind, Path home, Journal journal, Supplier<PolicyGate> nodeGates, Consumer<String> say)
            throws IOException {
        return switch (kind) {
            case LOCAL -> {
                WalletAdapter key = LocalKeyWallet.generate();
                yield () -> key;
            }
            case THRESHOLD -> new DemoSigners(home, SCHEME, nodeGates, say);
            case FIREBLOCKS, BITGO, COPPER -> new DemoCustodian(kind, journal, say);
        };
    }

    private int play(Path home, Consumer<String> say, Custody.Kind kind) throws IOException, InterruptedException {
        Path auditDir = home.resolve("audit");
        DemoTour tour = new DemoTour(say);
        DemoApprovers approvers = new DemoApprovers(say);
        Metrics metrics;
        WalletAdapter wallet;
        try (Journal journal = Journal.open(auditDir);
                PolicyGate gate = approvers.gate(journal);
                DemoWallet keeper = open(
                        kind,
                        home,
                        journal,
                        () -> PolicyGate.builder(gate.policy()).build(),
                        say);
                Sandbox venue = Sandbox.builder()
                        .signer(keeper.wallet().address().toString())
                        .start();
                LxClient client = client(venue, keeper.wallet(), home, gate, journal)
                        .trader("demo-trader")
                        .connect()) {
            wallet = keeper.wallet();
            say.accept("Sandbox  " + venue.url() + ", "
                    + Words.count(client.poolStatus().active(), "connection") + " logged in");
            say.accept("Wallet   " + wallet.address() + " (" + wallet.custody() + " custody)");
            say.accept("Policy   at most 1000000 USD an order; 1 approval above 10000, 2 above 100000");
            tour.play(client, venue);
            keeper.play(tour, client);
            metrics = client.metrics();
            tour.halt(client, gate);
        }

        Map<String, JournalRecord> sends = new HashMap<>();
        Verification audit = JournalReader.of(auditDir).read(JournalQuery.all(), record -> {
            if (record.fields().containsKey(AuditField.SIGNATURE)) {
                sends.put(record.get(AuditField.CLIENT_ORDER_ID), record);
            }
        });
        tour.heading("The audit journal is verified");
        say.accept("   " + AuditVerifyCommand.describe(audit));
        say.accept("   read it with: ./lxdesk audit export " + Words.quoted(auditDir));
        if (!audit.isIntact()) {
            return Exit.FAILED;
        }
        tour.showLatencies(metrics);
        if (json) {
            console.json(summary(wallet, auditDir, tour.accepted, sends));
        }
        return Exit.DONE;
    }

    /** Nonces and signatures come from the journal, which shows that it is enough to check an order by. */
    private static ObjectNode summary(
            WalletAdapter wallet, Path auditDir, List<DemoTour.Accepted> accepted, Map<String, JournalRecord> sends)
            throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        ObjectNode summary = mapper.createObjectNode()
                .put("address", wallet.address().toString())
                .put("custody", wallet.custody())
                .put("auditDir", auditDir.toString());
        ArrayNode orders = summary.putArray("orders");
        for (DemoTour.Accepted order : accepted) {
            JournalRecord send = requireNonNull(sends.get(order.ack().clientOrderId()), "the journal lacks an order");
            TypedData typed = SCHEME.typedData(
                            order.order(),
                            Long.parseLong(send.get(AuditField.NONCE)),
                            Long.parseLong(send.get(AuditField.EXPIRY_MS)))
                    .orElseThrow();
            orders.addObject()
                    .put("status", Words.of(order.ack().status()))
                    .put("signature", send.get(AuditField.SIGNATURE))
                    .set("typedData", mapper.readTree(typed.toJson()));
        }
        return summary;
    }
}

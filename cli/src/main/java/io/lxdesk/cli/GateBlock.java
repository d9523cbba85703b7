package io.lxdesk.cli;

import io.lxdesk.ClientBuilder;
import io.lxdesk.Order;
import io.lxdesk.policy.ApprovalRequest;
import io.lxdesk.policy.ApprovalServer;
import io.lxdesk.policy.ApprovalWebhook;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.postgres.PostgresState;
import io.lxdesk.spi.AuditSink;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The keys of a {@code desk.yaml} that make its gate. Each is read when it is needed, so that a halt needs few. */
final class GateBlock {
    final Path state;
    private final Path file;
    private final YamlNode.Mapping desk;
    private final Console console;
    private final Secrets secrets;

    /** Once it has, a stop must end the wait for approvers. */
    private volatile boolean hasAsked;

    GateBlock(Path file, YamlNode.Mapping desk, Console console) {
        this.file = file;
        this.desk = desk;
        this.console = console;
        this.secrets = new Secrets(this::path, console);
        this.state = desk.optional("state").map(this::path).orElse(file.resolveSibling("state"));
    }

    static GateBlock load(Path file, Console console) {
        return new GateBlock(file, DeskFile.keys(file), console);
    }

    /** For a halt, which a mistake in another key must not stop. The directory must then be one that is in use. */
    static GateBlock loadLeniently(Path file, Console console) {
        try {
            return load(file, console);
        } catch (IllegalArgumentException mistake) {
            YamlNode whole = YamlNode.load(file);
            GateBlock block =
                    new GateBlock(file, whole.mapping(whole.entries().keySet().toArray(String[]::new)), console);
            if (!isInUse(block.state)) {
                throw mistake;
            }
            return block;
        }
    }

    static boolean isInUse(Path state) {
        return Files.isRegularFile(state.resolve("standing.ledger"));
    }

    private Path path(YamlNode node) {
        return node.as(file::resolveSibling);
    }

    Optional<AuditBlock> audit() {
        return desk.optional("audit").map(node -> new AuditBlock(node, this::path, console));
    }

    /** Where a process on this host finds those of the one that trades. */
    Optional<URI> metricsUrl() {
        return desk.optional("metrics").map(node -> {
            InetSocketAddress listen = MetricsBlock.read(node).listen();
            if (listen.getPort() == 0) {
                throw node.error("port 0 is another at each start, so give the console --metrics URL");
            }
            String host = switch (listen.getHostString()) {
                case "0.0.0.0" -> "127.0.0.1";
                case "::" -> "::1";
                default -> listen.getHostString();
            };
            return node.here(() -> URI.create("http://" + authority(host, listen.getPort()) + "/metrics"));
        });
    }

    private static String authority(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    boolean hasPolicy() {
        return desk.optional("policy").isPresent();
    }

    /** The gate keeps the halt, and a desk with no policy has no gate. */
    Path policyFile() {
        return path(desk.optional("policy")
                .orElseThrow(() -> new IllegalArgumentException(
                        file + ": the desk has no 'policy', and so no limits, approvals or kill switch")));
    }

    ClientBuilder name(ClientBuilder client) {
        return CustodianBlock.set(
                CustodianBlock.set(client, desk, "trader", ClientBuilder::trader),
                desk,
                "strategy",
                ClientBuilder::strategy);
    }

    Order name(Order order) {
        return CustodianBlock.set(
                CustodianBlock.set(order, desk, "trader", Order::withTrader), desk, "strategy", Order::withStrategy);
    }

    /** Only a command that places orders holds the host's leases. */
    PolicyGate open(@Nullable AuditSink audit, boolean trades, Consumer<Runnable> closers) {
        PolicyGate.Builder builder =
                PolicyGate.builder(Policy.load(policyFile())).watch(policyFile());
        if (trades) {
            builder = builder.onRequest(this::tell);
            builder = webhook().map(builder::onRequest).orElse(builder);
        }
        PolicyGate gate = build(builder, database(trades, closers), audit, closers);
        console.stop.onRequest(() -> {
            if (hasAsked) {
                gate.close();
            }
        });
        return gate;
    }

    PolicyGate openWithoutPolicy(@Nullable AuditSink audit, Consumer<Runnable> closers) {
        return build(PolicyGate.withoutPolicy(), database(false, closers), audit, closers);
    }

    private PolicyGate build(
            PolicyGate.Builder base,
            Optional<PostgresState> database,
            @Nullable AuditSink audit,
            Consumer<Runnable> closers) {
        PolicyGate.Builder builder = base.state(state).onProblem(problem -> console.progress("warning: " + problem));
        builder = database.map(builder::shared).orElse(builder);
        try {
            PolicyGate gate = (audit == null ? builder : builder.audit(audit)).build();
            closers.accept(gate::close);
            return gate;
        } catch (IllegalStateException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private void tell(ApprovalRequest request) {
        hasAsked = true;
        if (request.approvedBy().size() >= request.approvalsRequired()) {
            console.progress("Taking over request " + request.id() + ", which has its approvals.");
            return;
        }
        console.progress("Waiting for approval: request " + request.id() + " has "
                + request.approvedBy().size() + " of " + request.approvalsRequired()
                + ", and expires at " + request.expires().truncatedTo(ChronoUnit.SECONDS)
                + ". If this command is stopped,"
                + " nothing is sent and the request stays open; running it again takes the request over.");
    }

    Optional<PostgresState> database(boolean asHost, Consumer<Runnable> closers) {
        return desk.optional("database").map(node -> {
            YamlNode.Mapping block = node.mapping(
                    "user", "passwordEnv", "passwordFile", "desk", "host", "leaseLifetime", "leasePercent", "url");
            String user = block.required("user").text();
            String password = secrets.optional(node, block, "password").orElse("");
            PostgresState.Builder named = CustodianBlock.set(
                    block.required("url").as(url -> PostgresState.builder(url, user, password)),
                    block,
                    "desk",
                    PostgresState.Builder::desk);
            PostgresState.Builder timed = CustodianBlock.set(
                    named, block, "leaseLifetime", (builder, text) -> builder.leaseLifetime(Words.duration(text)));
            PostgresState.Builder sliced = block.optional("leasePercent")
                    .map(percent -> {
                        int number = percent.wholeNumber();
                        return percent.here(() -> timed.leasePercent(number));
                    })
                    .orElse(timed);
            PostgresState database = (asHost ? block.required("host").as(sliced::host) : sliced).build();
            closers.accept(database::close);
            return database;
        });
    }

    private Optional<YamlNode.Mapping> approvals() {
        return desk.optional("approvals").map(node -> node.mapping("pkcs12", "passwordEnv", "webhook", "listen"));
    }

    private Optional<ApprovalWebhook> webhook() {
        return approvals().flatMap(block -> block.optional("webhook")).map(node -> {
            YamlNode.Mapping hook = node.mapping("urlEnv", "secretEnv", "secretFile", "url");
            String key = Values.oneOf(node, hook, "url", "urlEnv");
            String url = key.equals("url") ? hook.required(key).text() : Values.variable(hook.required(key), console);
            String secret = secrets.optional(node, hook, "secret").orElse("");
            return hook.required(key)
                    .here(() -> new ApprovalWebhook(
                            CustodianBlock.url(url), secret, problem -> console.progress("warning: " + problem)));
        });
    }

    /** Returns its URL. */
    String serve(PolicyGate gate, Consumer<Runnable> closers) {
        YamlNode.Mapping block = approvals()
                .orElseThrow(() -> new IllegalArgumentException(
                        file + ": give 'approvals: {listen: \"127.0.0.1:7410\"}', or another address"));
        InetSocketAddress named = block.required("listen").as(Values::address);
        Values.needs(block, "pkcs12", "passwordEnv");
        SSLContext tls = block.optional("pkcs12")
                .map(store -> {
                    char[] password = Values.variable(block.required("passwordEnv"), console)
                            .toCharArray();
                    return Values.secretFile(store, this::path, keys -> TlsFiles.serving(keys, password));
                })
                .orElse(null);
        ApprovalServer server = block.required("listen")
                .here(() ->
                        ApprovalServer.start(gate, new InetSocketAddress(named.getHostString(), named.getPort()), tls));
        closers.accept(server::close);
        return (tls == null ? "http://" : "https://") + authority(named.getHostString(), server.port());
    }
}

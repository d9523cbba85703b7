package io.lxdesk.cli;

import io.lxdesk.ClientBuilder;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.OrderScheme;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What {@code desk.yaml} says, checked whole, with those of the files that it names which the command needs.
 * Reading it changes nothing.
 *
 * @param client without its wallet, and without an endpoint if the venue is the embedded sandbox
 * @param sandbox null if the venue is a real one
 * @param custody null if the command needs no wallet
 * @param gate null if there is no policy, or the command needs none
 * @param scheme null if orders go unsigned
 * @param metrics null unless the command trades, so that a book left open cannot take a trader's port
 */
record DeskFile(
        ClientBuilder client,
        @Nullable Embedded sandbox,
        @Nullable Custody custody,
        @Nullable OrderScheme scheme,
        @Nullable GateBlock gate,
        @Nullable AuditBlock audit,
        @Nullable MetricsBlock metrics,
        Path state,
        Access access) {
    /** A desk with no file, and so no wallet, policy or journal. */
    static DeskFile of(ClientBuilder client, @Nullable Embedded sandbox, Access access) {
        return new DeskFile(client, sandbox, null, null, null, null, null, Path.of(""), access);
    }

    /** Checks the names of its keys, and nothing more. */
    static YamlNode.Mapping keys(Path file) {
        YamlNode.Mapping desk = YamlNode.load(file)
                .mapping(
                        "version",
                        "dialect",
                        "credentials",
                        "tls",
                        "proxy",
                        "allowCleartextCredentials",
                        "wallet",
                        "signing",
                        "native",
                        "dex",
                        "pollInterval",
                        "trader",
                        "strategy",
                        "policy",
                        "approvals",
                        "database",
                        "audit",
                        "state",
                        "metrics",
                        "client",
                        "sandboxMarkets",
                        "endpoints");
        desk.requireVersion(1);
        return desk;
    }

    static DeskFile load(Path file, Console console, Access access) {
        YamlNode.Mapping desk = keys(file);
        Values.needs(desk, "approvals", "policy");
        Values.needs(desk, "database", "policy");
        GateBlock gate = new GateBlock(file, desk, console);
        Function<YamlNode, Path> path = node -> node.as(file::resolveSibling);
        Path state = gate.state;

        ClientBuilder client = desk.optional("client").map(ClientBlock::read).orElse(ClientBlock.DEFAULTS);
        boolean embedded = isEmbedded(desk.required("endpoints"));

        DialectBlock dialect = DialectBlock.read(desk, embedded);
        client = gate.name(client).dialect(dialect.dialect());
        Optional<YamlNode> wallet = desk.optional("wallet");
        wallet.ifPresent(Custody::kind);
        boolean isDex = dialect.name() == DialectName.DEX;
        // There a wallet is the account, and signs cancels too.
        boolean needsWallet = access == Access.TRADE || access == Access.WALLET || (isDex && access != Access.PUBLIC);
        Custody custody = wallet.isPresent() && needsWallet ? Custody.read(wallet.get(), file, console, isDex) : null;
        // Both are checked whichever venue is chosen, so that a mistake does not wait for the switch.
        Embedded sandbox = new Embedded(dialect.name(), sandbox(desk), false);
        Link link = new Link(desk, path, console);
        client = embedded ? client : link.apply(client, access != Access.PUBLIC && access != Access.WALLET && !isDex);
        Optional<AuditBlock> audit = gate.audit();
        // Not even a mistake in it may stop a cancel.
        Optional<MetricsBlock> metrics =
                desk.optional("metrics").filter(node -> access == Access.TRADE).map(MetricsBlock::read);
        if (access == Access.WALLET) {
            return new DeskFile(client, null, custody, dialect.scheme(), null, audit.orElse(null), null, state, access);
        }
        if (!access.changesOrders()) {
            return new DeskFile(
                    client.poolSize(1), embedded ? sandbox : null, custody, null, null, null, null, state, access);
        }
        if (gate.hasPolicy() && access == Access.TRADE) {
            // So that a mistake in it is found before anything is opened.
            Policy.load(gate.policyFile());
        }
        return new DeskFile(
                client,
                embedded ? sandbox : null,
                custody,
                dialect.scheme(),
                gate.hasPolicy() ? gate : null,
                audit.orElse(null),
                metrics.orElse(null),
                state,
                access);
    }

    /** The same desk, but the house of its embedded sandbox, if it has one, trades. */
    DeskFile withActiveSandbox() {
        return sandbox == null
                ? this
                : new DeskFile(
                        client,
                        new Embedded(sandbox.dialect(), sandbox.webSocket(), true),
                        custody,
                        scheme,
                        gate,
                        audit,
                        metrics,
                        state,
                        access);
    }

    private static boolean isEmbedded(YamlNode endpoints) {
        List<String> all = endpoints.list().stream().map(YamlNode::text).toList();
        if (all.isEmpty() || (all.contains("sandbox") && all.size() > 1)) {
            throw endpoints.error("expected one or more URLs, or the word sandbox alone");
        }
        return all.contains("sandbox");
    }

    private static Sandbox.Builder sandbox(YamlNode.Mapping desk) {
        Sandbox.Builder sandbox = Sandbox.builder();
        for (YamlNode node : desk.optional("sandboxMarkets").map(YamlNode::list).orElse(List.of())) {
            YamlNode.Mapping market = node.mapping("symbol", "tickSize", "lotSize");
            String symbol = market.required("symbol").text();
            String tick = market.required("tickSize").text();
            String lot = market.required("lotSize").text();
            Sandbox.Builder before = sandbox;
            sandbox = node.here(() -> before.market(symbol, tick, lot));
        }
        return sandbox;
    }
}

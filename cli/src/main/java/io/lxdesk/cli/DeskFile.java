package io.lxdesk.cli;

import io.lxdesk.ClientBuilder;
import io.lxdesk.Credentials;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.ws.JsonRpcDialect;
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
 * @param custody null if the command signs nothing
 * @param scheme null if orders go unsigned
 */
record DeskFile(
        ClientBuilder client,
        Sandbox.@Nullable Builder sandbox,
        @Nullable Custody custody,
        @Nullable OrderScheme scheme,
        @Nullable Policy policy,
        @Nullable Path audit,
        Path state,
        Access access) {
    /** A desk with no file, and so no wallet, policy or journal. */
    static DeskFile of(ClientBuilder client, Sandbox.@Nullable Builder sandbox, Access access) {
        return new DeskFile(client, sandbox, null, null, null, null, Path.of(""), access);
    }

    static DeskFile load(Path file, Console console, Access access) {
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
                        "policy",
                        "audit",
                        "state",
                        "client",
                        "sandboxMarkets",
                        "endpoints");
        desk.requireVersion(1);
        Function<YamlNode, Path> path = node -> node.as(file::resolveSibling);
        Path state = desk.optional("state").map(path).orElse(file.resolveSibling("state"));
        desk.optional("dialect").ifPresent(node -> node.as(DeskFile::dialect));
        ClientBuilder client = desk.optional("client").map(ClientBlock::read).orElse(ClientBlock.DEFAULTS);
        boolean embedded = isEmbedded(desk.required("endpoints"));

        Optional<YamlNode> wallet = desk.optional("wallet");
        Custody custody = null;
        OrderScheme scheme = null;
        if (wallet.isPresent()) {
            Custody.kind(wallet.get());
            custody = access == Access.TRADE ? Custody.read(wallet.get(), path, console) : null;
            scheme = scheme(desk.required("signing"), embedded);
            client = client.dialect(JsonRpcDialect.signing(scheme));
        } else if (desk.optional("signing").isPresent()) {
            throw desk.required("signing").error("there is no wallet, so orders would go unsigned");
        }

        // Both are checked whichever venue is chosen, so that a mistake does not wait for the switch.
        Sandbox.Builder sandbox = sandbox(desk);
        Link link = new Link(desk, path, console);
        client = embedded
                ? client.credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET))
                : link.apply(client, access);
        Optional<Path> policy = desk.optional("policy").map(path);
        Optional<Path> audit = desk.optional("audit").map(path);
        if (!access.changesOrders()) {
            return of(client.poolSize(1), embedded ? sandbox : null, access);
        }
        return new DeskFile(
                client,
                embedded ? sandbox : null,
                custody,
                scheme,
                policy.map(Policy::load).orElse(null),
                audit.orElse(null),
                state,
                access);
    }

    /** The same desk, but the house of its embedded sandbox, if it has one, trades. */
    DeskFile withActiveSandbox() {
        return sandbox == null
                ? this
                : new DeskFile(client, SandboxCommand.active(sandbox), custody, scheme, policy, audit, state, access);
    }

    static String dialect(String name) {
        if (!name.equals("jsonrpc")) {
            throw new IllegalArgumentException("unknown dialect '" + name + "'; this release speaks jsonrpc");
        }
        return name;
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

    private static OrderScheme scheme(YamlNode node, boolean embedded) {
        Eip712Domain domain = Values.domain(node);
        if (embedded && !domain.equals(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT))) {
            throw node.error("the embedded sandbox takes only chainId " + Sandbox.CHAIN_ID + " and verifyingContract "
                    + Sandbox.CONTRACT);
        }
        return Eip712OrderScheme.of(domain);
    }
}

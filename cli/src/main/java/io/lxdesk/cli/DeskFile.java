package io.lxdesk.cli;

import io.lxdesk.ClientBuilder;
import io.lxdesk.Credentials;
import io.lxdesk.LxClient;
import io.lxdesk.Routing;
import io.lxdesk.policy.Policy;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.sandbox.Sandbox;
import io.lxdesk.signing.Eip712Domain;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.ws.JsonRpcDialect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What {@code desk.yaml} says, checked whole, with the key and the policy that it names. Reading it changes nothing.
 *
 * @param client without its wallet, and without an endpoint if the venue is the embedded sandbox
 * @param sandbox null if the venue is a real one
 * @param custody null if orders go unsigned, as is {@code scheme}
 */
record DeskFile(
        ClientBuilder client,
        Sandbox.@Nullable Builder sandbox,
        @Nullable Custody custody,
        @Nullable OrderScheme scheme,
        @Nullable Policy policy,
        @Nullable Path audit,
        Path state) {
    static final String KEY_VARIABLE = "LX_API_KEY";
    static final String SECRET_VARIABLE = "LX_API_SECRET";

    // A command starts cold and sends little, so it takes one connection and waits longer than a strategy would.
    private static final ClientBuilder DEFAULTS = LxClient.builder().poolSize(1).requestTimeout(Duration.ofSeconds(3));

    /** A desk with no file: one endpoint, and no wallet, policy or journal. */
    static DeskFile ofUrl(String url, Console console) {
        ClientBuilder client = Words.at("--url", () -> DEFAULTS.endpoint(url));
        Optional<String> key = console.variable(KEY_VARIABLE);
        Optional<String> secret = console.variable(SECRET_VARIABLE);
        if (key.isPresent() != secret.isPresent()) {
            throw new IllegalArgumentException("set both " + KEY_VARIABLE + " and " + SECRET_VARIABLE + ", or neither");
        }
        if (key.isPresent()) {
            client = client.credentials(Credentials.apiKey(key.get(), secret.orElseThrow()));
        }
        return new DeskFile(client, null, null, null, null, null, Path.of(""));
    }

    static DeskFile load(Path file, Console console) {
        YamlNode.Mapping desk = YamlNode.load(file)
                .mapping(
                        "version",
                        "dialect",
                        "credentials",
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
        ClientBuilder client = desk.optional("client").map(DeskFile::tuning).orElse(DEFAULTS);

        Custody custody = desk.optional("wallet")
                .map(node -> Custody.read(node, path, console))
                .orElse(null);
        OrderScheme scheme = null;
        if (custody != null) {
            scheme = scheme(desk.required("signing"), isEmbedded(desk.required("endpoints")));
            client = client.dialect(JsonRpcDialect.signing(scheme));
        } else if (desk.optional("signing").isPresent()) {
            throw desk.required("signing").error("there is no wallet, so orders would go unsigned");
        }

        // Both are checked whichever venue is chosen, so that a mistake does not wait for the switch.
        Sandbox.Builder sandbox = sandbox(desk);
        Optional<YamlNode.Mapping> login =
                desk.optional("credentials").map(node -> node.mapping("apiKeyEnv", "apiSecretEnv"));
        boolean embedded = isEmbedded(desk.required("endpoints"));
        if (embedded) {
            client = client.credentials(Credentials.apiKey(Sandbox.API_KEY, Sandbox.API_SECRET));
        } else {
            for (YamlNode endpoint : desk.required("endpoints").list()) {
                client = endpoint.as(client::endpoint);
            }
            if (login.isPresent()) {
                client = client.credentials(credentials(login.get(), console));
            }
        }
        return new DeskFile(
                client,
                embedded ? sandbox : null,
                custody,
                scheme,
                desk.optional("policy").map(path).map(Policy::load).orElse(null),
                desk.optional("audit").map(path).orElse(null),
                state);
    }

    DeskFile withoutCustody() {
        return new DeskFile(client, sandbox, null, null, policy, audit, state);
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

    private static ClientBuilder tuning(YamlNode node) {
        YamlNode.Mapping settings = node.mapping("poolSize", "routing", "connectTimeout", "requestTimeout");
        ClientBuilder client = DEFAULTS;
        client = set(client, settings, "poolSize", YamlNode::wholeNumber, ClientBuilder::poolSize);
        client = set(
                client,
                settings,
                "routing",
                value -> value.as(text -> Words.parse(Routing.class, text)),
                ClientBuilder::routing);
        client = set(
                client, settings, "connectTimeout", value -> value.as(Words::duration), ClientBuilder::connectTimeout);
        return set(
                client, settings, "requestTimeout", value -> value.as(Words::duration), ClientBuilder::requestTimeout);
    }

    private static <T> ClientBuilder set(
            ClientBuilder client,
            YamlNode.Mapping settings,
            String key,
            Function<YamlNode, T> reader,
            BiFunction<ClientBuilder, T, ClientBuilder> setter) {
        return settings.optional(key)
                .map(node -> {
                    T value = reader.apply(node);
                    return node.here(() -> setter.apply(client, value));
                })
                .orElse(client);
    }

    private static OrderScheme scheme(YamlNode node, boolean embedded) {
        Eip712Domain domain = Values.domain(node);
        if (embedded && !domain.equals(Eip712Domain.lx(Sandbox.CHAIN_ID, Sandbox.CONTRACT))) {
            throw node.error("the embedded sandbox takes only chainId " + Sandbox.CHAIN_ID + " and verifyingContract "
                    + Sandbox.CONTRACT);
        }
        return Eip712OrderScheme.of(domain);
    }

    private static Credentials credentials(YamlNode.Mapping names, Console console) {
        return Credentials.apiKey(
                Values.variable(names.required("apiKeyEnv"), console),
                Values.variable(names.required("apiSecretEnv"), console));
    }
}

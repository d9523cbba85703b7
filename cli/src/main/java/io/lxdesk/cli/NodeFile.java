package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.policy.Policy;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.signing.Eip712OrderScheme;
import io.lxdesk.spi.AuditSink;
import io.lxdesk.threshold.KeyProtection;
import io.lxdesk.threshold.ShareStore;
import io.lxdesk.threshold.SignerNode;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** What {@code node.yaml} says. Each part is read when it is asked for, since a new node has no cluster yet. */
final class NodeFile {
    private static final int MAX_PASSPHRASE_FILE = 4096;

    private final Path file;
    private final Console console;
    private final YamlNode.Mapping settings;

    NodeFile(Path file, Console console) {
        this.file = file;
        this.console = console;
        this.settings = YamlNode.load(file)
                .mapping(
                        "version",
                        "listen",
                        "monitor",
                        "shares",
                        "protection",
                        "policy",
                        "audit",
                        "state",
                        "signing",
                        "dex",
                        "maxSignatureLifetime",
                        "bareSigning",
                        "allowLowerThreshold",
                        "clients",
                        "cluster");
        settings.requireVersion(1);
    }

    Path shares() {
        return path(settings.required("shares"));
    }

    AuditBlock audit() {
        return new AuditBlock(settings.required("audit"), this::path, console);
    }

    private Path path(YamlNode node) {
        return node.as(file::resolveSibling);
    }

    KeyProtection protection() {
        YamlNode whole = settings.required("protection");
        YamlNode.Mapping protection = whole.mapping("passphraseFile", "pkcs11", "passphraseEnv");
        String kind = Values.oneOf(whole, protection, "passphraseEnv", "passphraseFile", "pkcs11");
        YamlNode value = protection.required(kind);
        if (kind.equals("pkcs11")) {
            YamlNode.Mapping token = value.mapping("library", "slotIndex", "keyLabel", "pinEnv");
            Path library = path(token.required("library"));
            int slot = token.optional("slotIndex").map(YamlNode::wholeNumber).orElse(0);
            String label = token.required("keyLabel").text();
            char[] pin = Values.variable(token.required("pinEnv"), console).toCharArray();
            return value.here(() -> KeyProtection.pkcs11(library, slot, label, pin));
        }
        String passphrase = kind.equals("passphraseEnv")
                ? Values.variable(value, console)
                : Values.secretFile(value, this::path, NodeFile::firstLine);
        return value.here(() -> KeyProtection.passphrase(passphrase.toCharArray()));
    }

    private static String firstLine(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(MAX_PASSPHRASE_FILE), UTF_8)
                    .lines()
                    .findFirst()
                    .orElse("");
        }
    }

    PolicyGate gate(AuditSink audit) {
        Path file = path(settings.required("policy"));
        Policy policy = Policy.load(file);
        if (policy.usesPrices()) {
            throw settings.required("policy")
                    .error("a signer node has no reference prices, so its policy can have no 'prices' and no collar");
        }
        return PolicyGate.builder(policy)
                .state(settings.optional("state").map(this::path).orElse(this.file.resolveSibling("state")))
                .watch(file)
                .audit(audit)
                .onProblem(problem -> console.progress("ALERT: " + problem))
                .build();
    }

    SignerNode.Builder builder(ShareStore store, PolicyGate gate, AuditSink audit) {
        SignerNode.Builder node = SignerNode.builder(
                        SignersFile.cluster(path(settings.required("cluster"))), store, gate, audit)
                .alerts(text -> console.progress("ALERT: " + text));
        node = apply(
                node, one("signing"), (builder, value) -> builder.scheme(Eip712OrderScheme.of(Values.domain(value))));
        node = apply(node, one("dex"), (builder, value) -> builder.scheme(DexBlock.read(value)));
        node = apply(node, one("listen"), (builder, value) -> builder.listen(value.as(NodeFile::local)));

        node = apply(
                node,
                one("maxSignatureLifetime"),
                (builder, value) -> value.as(text -> builder.maxSignatureLifetime(Words.duration(text))));
        node = apply(
                node,
                settings.optional("bareSigning").map(YamlNode::list).orElse(List.of()),
                (builder, value) -> builder.allowBareSigning(value.text()));
        node = apply(
                node,
                one("allowLowerThreshold"),
                (builder, value) -> value.as(Words::truth) ? builder.allowLowerThreshold() : builder);
        return apply(node, settings.required("clients").list(), NodeFile::addClient);
    }

    /** Where health and metrics are served, if anywhere. */
    Optional<InetSocketAddress> monitor() {
        return settings.optional("monitor").map(value -> value.as(NodeFile::local));
    }

    private List<YamlNode> one(String key) {
        return settings.optional(key).stream().toList();
    }

    private static SignerNode.Builder apply(
            SignerNode.Builder start,
            List<YamlNode> values,
            BiFunction<SignerNode.Builder, YamlNode, SignerNode.Builder> setter) {
        SignerNode.Builder builder = start;
        for (YamlNode value : values) {
            builder = setter.apply(builder, value);
        }
        return builder;
    }

    private static SignerNode.Builder addClient(SignerNode.Builder builder, YamlNode item) {
        YamlNode.Mapping client = item.mapping("name", "role", "credential");
        String name = client.required("name").text();
        SignerNode.Role role = client.required("role").as(text -> Words.parse(SignerNode.Role.class, text));
        return client.required("credential").as(credential -> builder.client(name, role, credential));
    }

    private static InetSocketAddress local(String text) {
        InetSocketAddress named = Values.address(text);
        InetSocketAddress address = new InetSocketAddress(named.getHostString(), named.getPort());
        if (address.isUnresolved()) {
            throw new IllegalArgumentException("unknown host " + named.getHostString());
        }
        return address;
    }
}

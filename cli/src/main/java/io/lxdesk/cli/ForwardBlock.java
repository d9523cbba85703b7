package io.lxdesk.cli;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.forward.ForwardTarget;
import io.lxdesk.audit.forward.Forwarder;
import io.lxdesk.policy.internal.input.YamlNode;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;

/** Reads {@code audit.forward}, with the secrets and certificates that it names. It connects to nothing. */
final class ForwardBlock {
    private final AuditBlock audit;
    private final Secrets secrets;

    private ForwardBlock(AuditBlock audit, Console console) {
        this.audit = audit;
        this.secrets = new Secrets(audit.path, console);
    }

    /** Of a desk's or a signer node's file it reads only {@code audit}, so that it needs none of their secrets. */
    static Forwarder.Builder load(Path file, Console console) {
        YamlNode whole = YamlNode.load(file);
        YamlNode.Mapping top = whole.mapping(whole.entries().keySet().toArray(String[]::new));
        top.requireVersion(1);
        YamlNode node = top.required("audit");
        AuditBlock audit = new AuditBlock(node, name -> name.as(file::resolveSibling), console);
        YamlNode forward = audit.setting("forward")
                .orElseThrow(() -> node.error("expected {directory: ..., forward: {journal: NAME, targets: ...}}"));
        return new ForwardBlock(audit, console).read(forward);
    }

    private Forwarder.Builder read(YamlNode node) {
        YamlNode.Mapping block = node.mapping("journal", "cursors", "timeout", "targets");
        JournalReader reader = audit.plainReader();
        Forwarder.Builder named = block.required("journal").as(name -> Forwarder.builder(reader, name));
        Forwarder.Builder builder = CustodianBlock.set(
                block.optional("cursors").map(audit.path).map(named::cursors).orElse(named),
                block,
                "timeout",
                (before, text) -> before.timeout(Words.duration(text)));
        Map<String, YamlNode> targets = block.required("targets").entries();
        if (targets.isEmpty()) {
            throw block.required("targets").error("give at least one target");
        }
        for (Map.Entry<String, YamlNode> target : targets.entrySet()) {
            builder = builder.target(target(target.getKey(), target.getValue()));
        }
        return builder;
    }

    private ForwardTarget target(String name, YamlNode node) {
        boolean isSyslog = node.entries().containsKey("syslog");
        if (isSyslog == node.entries().containsKey("postgres")) {
            throw node.error("give exactly one of syslog, postgres");
        }
        return isSyslog ? syslog(name, node) : postgres(name, node);
    }

    private ForwardTarget syslog(String name, YamlNode node) {
        YamlNode.Mapping block =
                node.mapping("ca", "pkcs12", "passwordEnv", "passwordFile", "maxMessageBytes", "syslog");
        Values.needs(block, "passwordEnv", "pkcs12");
        Values.needs(block, "passwordFile", "pkcs12");
        InetSocketAddress address = block.required("syslog").as(Values::address);
        char[] password = secrets.optional(node, block, "password").orElse("").toCharArray();
        SSLContext tls = ForwardTls.context(
                block.optional("pkcs12")
                        .map(store -> Values.secretFile(store, audit.path, file -> ForwardTls.identity(file, password)))
                        .orElse(null),
                block.optional("ca")
                        .map(ca -> Values.secretFile(ca, audit.path, ForwardTls::trust))
                        .orElse(null));
        Optional<Integer> size = block.optional("maxMessageBytes").map(YamlNode::wholeNumber);
        return node.here(() -> size.isPresent()
                ? ForwardTarget.syslog(name, address.getHostString(), address.getPort(), tls, size.get())
                : ForwardTarget.syslog(name, address.getHostString(), address.getPort(), tls));
    }

    private ForwardTarget postgres(String name, YamlNode node) {
        YamlNode.Mapping block = node.mapping("user", "passwordEnv", "passwordFile", "postgres");
        String url = block.required("postgres").text();
        String user = block.required("user").text();
        String password = secrets.optional(node, block, "password").orElse("");
        return node.here(() -> ForwardTarget.postgres(name, url, user, password));
    }
}

package io.lxdesk.cli;

import io.lxdesk.Tls;
import io.lxdesk.policy.internal.input.YamlNode;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** A desk's {@code tls}, whose keys have been checked and whose files have not yet been read. */
final class TlsBlock {
    private final YamlNode whole;
    private final YamlNode.Mapping settings;
    private final Function<YamlNode, Path> path;
    private final Console console;

    TlsBlock(YamlNode node, Function<YamlNode, Path> path, Console console) {
        this.whole = node;
        this.settings = node.mapping(
                "certificate", "key", "keyPasswordEnv", "pkcs12", "passwordEnv", "pins", "ciphers", "minVersion", "ca");
        this.path = path;
        this.console = console;
        if (settings.optional("pkcs12").isPresent()
                && settings.optional("certificate").isPresent()) {
            throw node.error("give either certificate and key, or pkcs12");
        }
        Values.needs(settings, "certificate", "key");
        Values.needs(settings, "key", "certificate");
        Values.needs(settings, "keyPasswordEnv", "key");
        Values.needs(settings, "passwordEnv", "pkcs12");
    }

    Tls load() {
        Tls tls = set(Tls.DEFAULT, "minVersion", (before, node) -> before.minVersion(node.as(TlsBlock::version)));
        tls = set(tls, "ciphers", (before, node) -> node.as(before::ciphers));
        tls = set(tls, "pins", (before, node) -> {
            String[] pins = node.list().stream().map(YamlNode::text).toArray(String[]::new);
            return node.here(() -> before.pins(pins));
        });
        tls = set(tls, "ca", (before, node) -> {
            Path file = Values.readableFile(node, path);
            return node.here(() -> SettingNames.IN_FILE.calling(() -> before.trust(file)));
        });
        tls = set(tls, "pkcs12", (before, node) -> {
            Path file = Values.readableFile(node, path);
            char[] password = password("passwordEnv").orElse(new char[0]);
            return node.here(() -> SettingNames.IN_FILE.calling(() -> before.identityPkcs12(file, password)));
        });
        return set(tls, "key", this::withPemIdentity);
    }

    private Tls withPemIdentity(Tls before, YamlNode node) {
        Path chain = Values.readableFile(settings.required("certificate"), path);
        Path key = Values.readableFile(node, path);
        Optional<char[]> password = password("keyPasswordEnv");
        // Either file may be at fault, and the complaint names it.
        return whole.here(() -> SettingNames.IN_FILE.calling(() ->
                password.isPresent() ? before.identity(chain, key, password.get()) : before.identity(chain, key)));
    }

    private Tls set(Tls before, String key, BiFunction<Tls, YamlNode, Tls> setter) {
        return settings.optional(key).map(node -> setter.apply(before, node)).orElse(before);
    }

    private Optional<char[]> password(String key) {
        return settings.optional(key).map(name -> Values.variable(name, console).toCharArray());
    }

    private static Tls.Version version(String text) {
        return switch (text) {
            case "1.2" -> Tls.Version.TLS_1_2;
            case "1.3" -> Tls.Version.TLS_1_3;
            default -> throw new IllegalArgumentException("expected 1.2 or 1.3");
        };
    }
}

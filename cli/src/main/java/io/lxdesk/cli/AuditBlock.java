package io.lxdesk.cli;

import io.lxdesk.audit.Journal;
import io.lxdesk.policy.internal.input.YamlNode;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code audit} key of a {@code desk.yaml} or a {@code node.yaml}: a directory alone, or with its settings. */
final class AuditBlock {
    final Path directory;
    final Function<YamlNode, Path> path;
    private final YamlNode.@Nullable Mapping block;

    AuditBlock(YamlNode node, Function<YamlNode, Path> path) {
        this.path = path;
        this.block = node.isMapping() ? node.mapping("forward", "directory") : null;
        this.directory = path.apply(block == null ? node : block.required("directory"));
    }

    Optional<YamlNode> setting(String key) {
        return block == null ? Optional.empty() : block.optional(key);
    }

    Journal open() {
        return Journal.open(directory);
    }
}

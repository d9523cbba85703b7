package io.lxdesk.cli;

import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.Journal;
import io.lxdesk.audit.JournalBuilder;
import io.lxdesk.audit.JournalKeys;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.policy.internal.input.YamlNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The {@code audit} key of a {@code desk.yaml} or a {@code node.yaml}: a directory alone, or with its settings. They
 * are read when the journal is, so that a mistake in them stops no halt and no cancel.
 */
final class AuditBlock {
    final Path directory;
    final Function<YamlNode, Path> path;
    private final YamlNode node;
    private final Console console;

    AuditBlock(YamlNode node, Function<YamlNode, Path> path, Console console) {
        this.console = console;
        this.node = node;
        this.path = path;
        YamlNode named = node.isMapping() ? node.entries().get("directory") : node;
        this.directory = path.apply(named != null ? named : block(node).required("directory"));
    }

    private static YamlNode.Mapping block(YamlNode node) {
        YamlNode.Mapping block = node.mapping(
                "syncEvery",
                "syncBeforeSend",
                "checkpointKey",
                "trustedKeys",
                "checkpointEvery",
                "checkpointCopy",
                "encryptionKeys",
                "retainDays",
                "reserveMiB",
                "forward",
                "directory");
        Stream.of("checkpointEvery", "checkpointCopy").forEach(key -> Values.needs(block, key, "checkpointKey"));
        return block;
    }

    Optional<YamlNode> setting(String key) {
        return node.isMapping() ? block(node).optional(key) : Optional.empty();
    }

    /** Every failure is an {@link UncheckedIOException}, after which a halt or a cancel goes on unrecorded. */
    Journal open() {
        try {
            return builder().open();
        } catch (IllegalArgumentException e) {
            throw new UncheckedIOException(e.getMessage(), new IOException(e));
        }
    }

    private JournalBuilder builder() {
        JournalBuilder journal =
                Journal.builder(directory).onProblem(problem -> console.progress("warning: " + problem));
        journal = set(journal, "syncEvery", (to, text) -> to.syncEvery(Words.duration(text)));
        journal = set(journal, "syncBeforeSend", (to, text) -> to.syncBeforeSend(Words.truth(text)));
        journal = set(journal, "checkpointEvery", (to, text) -> to.checkpointEvery(Words.duration(text)));
        journal = setNumber(journal, "retainDays", JournalBuilder::retainDays);
        journal = setNumber(journal, "reserveMiB", (to, size) -> to.reserveBytes((long) size << 20));
        journal = checkpointKey().map(journal::checkpoints).orElse(journal);
        journal = checkpointCopy().map(journal::copyCheckpointsTo).orElse(journal);
        return keys().map(journal::encrypt).orElse(journal);
    }

    /** It has the desk's encryption keys alone. */
    JournalReader plainReader() {
        JournalReader reader = JournalReader.of(directory);
        return keys().map(reader::keys).orElse(reader);
    }

    /** It has the desk's keys, and trusts the desk's checkpoints. */
    JournalReader reader() {
        JournalReader reader = plainReader();
        List<YamlNode> trusted = setting("trustedKeys").map(YamlNode::list).orElse(List.of());
        for (YamlNode key : trusted) {
            reader = key.as(reader::trust);
        }
        if (trusted.isEmpty()) {
            reader = checkpointKey()
                    .map(CheckpointKey::publicKey)
                    .map(reader::trust)
                    .orElse(reader);
        }
        return checkpointCopy().map(reader::checkpoints).orElse(reader);
    }

    private JournalBuilder set(JournalBuilder to, String key, BiFunction<JournalBuilder, String, JournalBuilder> with) {
        return node.isMapping() ? CustodianBlock.set(to, block(node), key, with) : to;
    }

    private JournalBuilder setNumber(
            JournalBuilder to, String key, BiFunction<JournalBuilder, Integer, JournalBuilder> with) {
        return setting(key)
                .map(value -> {
                    int number = value.wholeNumber();
                    return value.here(() -> with.apply(to, number));
                })
                .orElse(to);
    }

    private Optional<CheckpointKey> checkpointKey() {
        return setting("checkpointKey").map(file -> Values.secretFile(file, path, CheckpointKey::load));
    }

    private Optional<Path> checkpointCopy() {
        return setting("checkpointCopy").map(path);
    }

    private Optional<JournalKeys> keys() {
        return setting("encryptionKeys").map(file -> Values.secretFile(file, path, JournalKeys::load));
    }
}

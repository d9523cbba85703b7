package io.lxdesk.cli;

import io.lxdesk.audit.JournalKeys;
import io.lxdesk.audit.JournalReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a journal's reader its keys, and the checkpoints to hold it against. */
final class ReaderOptions {
    @Option(
            names = "--key",
            paramLabel = "ed25519:HEX",
            description = "A public key whose checkpoints are trusted. Repeat it for each that the journal has had.")
    List<String> trusted = new ArrayList<>();

    @Option(names = "--checkpoints", paramLabel = "FILE", description = "Checkpoints that were kept elsewhere.")
    List<Path> checkpoints = new ArrayList<>();

    @Option(names = "--keys", paramLabel = "FILE", description = "The keys of an encrypted journal.")
    @Nullable
    Path keys;

    JournalReader applyTo(JournalReader base) throws IOException {
        JournalReader reader = keys == null ? base : base.keys(JournalKeys.load(keys));
        for (String key : trusted) {
            JournalReader before = reader;
            reader = Words.at("--key", () -> before.trust(key));
        }
        for (Path file : checkpoints) {
            reader = reader.checkpoints(file);
        }
        return reader;
    }
}

package io.lxdesk.cli;

import io.lxdesk.audit.CheckpointKey;
import io.lxdesk.audit.JournalKeys;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The {@code audit} commands that make a journal's keys, and what is kept apart from it. */
final class AuditKeepingCommand {
    private AuditKeepingCommand() {}

    @Command(name = "copy", description = "Copies a journal, even while it is written, and verifies the copy.")
    static final class Copy extends AuditReading {
        @Option(names = "--into", paramLabel = "DIR", required = true, description = "It must be absent or empty.")
        Path into = Path.of("");

        @Override
        int run(JournalReader reader, ProgressBar bar) throws IOException {
            Verification found = reader.progress(bar).copyTo(into);
            bar.close();
            console.result(into + ": " + AuditVerifyCommand.describe(found));
            return found.isIntact() ? Exit.DONE : Exit.FAILED;
        }
    }

    @Command(name = "checkpoint", description = "Prints the newest checkpoint, to be kept elsewhere.")
    static final class Latest extends AuditReading {
        @Override
        int run(JournalReader reader, ProgressBar bar) {
            Optional<String> latest = reader.latestCheckpoint();
            if (verifyIfAsked(reader, bar) != Exit.DONE) {
                return Exit.FAILED;
            }
            latest.ifPresentOrElse(
                    console::result,
                    () -> console.error(reader.directory() + ": it has no checkpoint; give it a 'checkpointKey'"));
            return latest.isPresent() ? Exit.DONE : Exit.FAILED;
        }
    }

    @Command(name = "new-checkpoint-key", description = "Writes a key that signs checkpoints; prints its public half.")
    static final class NewCheckpointKey extends Action {
        @Parameters(paramLabel = "FILE")
        Path file = Path.of("");

        @Override
        public Integer call() throws IOException {
            CheckpointKey key = CheckpointKey.generate();
            key.save(file);
            console.result(key.publicKey());
            console.progress("Name the file as 'audit.checkpointKey', and give that line to whoever verifies.");
            return Exit.DONE;
        }
    }

    @Command(name = "new-encryption-key", description = "Adds a key to a file of them, which it makes if need be.")
    static final class NewEncryptionKey extends Action {
        @Parameters(paramLabel = "FILE")
        Path file = Path.of("");

        @Option(names = "--id", description = "The key's id; by default the time.")
        String id = DateTimeFormatter.ofPattern("uuuuMMdd-HHmmss").format(ZonedDateTime.now(ZoneOffset.UTC));

        @Override
        public Integer call() throws IOException {
            console.result(JournalKeys.addTo(file, id).newestId());
            console.progress("It encrypts from the journal's next opening. Back the file up: records need their key.");
            return Exit.DONE;
        }
    }
}

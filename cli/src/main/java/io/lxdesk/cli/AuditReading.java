package io.lxdesk.cli;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.Verification;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that reads one journal, named by its directory or by a desk's file. */
abstract class AuditReading extends Action {
    @Parameters(paramLabel = "DIR", index = "0", arity = "0..1", description = "The journal's directory.")
    @Nullable
    Path directory;

    @Option(names = "--config", paramLabel = "FILE", description = "A desk.yaml, for its journal and its keys.")
    @Nullable
    Path config;

    @Option(names = "--progress", description = "Shows a progress bar even if standard error is no terminal.")
    boolean forceProgress;

    @CommandLine.Mixin
    ReaderOptions options = new ReaderOptions();

    abstract int run(JournalReader reader, ProgressBar bar) throws IOException, InterruptedException;

    @Override
    public final Integer call() throws IOException, InterruptedException {
        try (ProgressBar bar = new ProgressBar(console.err, forceProgress)) {
            return run(options.applyTo(base()), bar);
        } catch (IllegalStateException damage) {
            console.error(damage.getMessage() + "; run 'audit verify'");
            return Exit.FAILED;
        }
    }

    private JournalReader base() {
        if (config != null && directory == null) {
            Path file = config;
            return GateBlock.load(file, console)
                    .audit()
                    .orElseThrow(() -> new IllegalArgumentException(file + ": the desk has no 'audit'"))
                    .reader();
        }
        if (config != null || directory == null) {
            throw new IllegalArgumentException("give either the journal's directory or --config FILE");
        }
        return JournalReader.of(directory);
    }

    /** For a command that prints as it reads: on one terminal the bar would break into its lines. */
    JournalReader withBarIfApart(JournalReader reader, ProgressBar bar) {
        return console.output.get().isTerminal() ? reader : reader.progress(bar);
    }

    void print(JournalRecord record, boolean json) {
        if (json) {
            console.jsonText(record.toJson());
        } else {
            console.result(RecordText.line(record));
        }
    }

    /** For a command that reads only the end: a key or checkpoints among its flags ask for the whole to be checked. */
    int verifyIfAsked(JournalReader reader, ProgressBar bar) {
        if (options.trusted.isEmpty() && options.checkpoints.isEmpty()) {
            return Exit.DONE;
        }
        Verification found = reader.progress(bar).verify();
        bar.close();
        return ending(reader, found);
    }

    /** The exit code of a command that has read up to any damage. */
    int ending(JournalReader reader, Verification found) {
        if (!found.isIntact()) {
            console.error(reader.directory() + ": " + AuditVerifyCommand.describe(found));
        }
        return found.isIntact() ? Exit.DONE : Exit.FAILED;
    }
}

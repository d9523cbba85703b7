package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lxdesk.audit.ExportFormat;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code audit verify} and {@code audit export}. */
@Command(
        name = "audit",
        description = "Checks or reads a journal.",
        subcommands = {AuditCommand.Verify.class, AuditCommand.Export.class})
final class AuditCommand {
    @Command(name = "verify", description = "Checks the chain from its first record. Exits with 1 if it is broken.")
    static final class Verify extends Action {
        @Parameters(paramLabel = "DIR")
        Path directory = Path.of("");

        @Option(names = "--json", description = "Prints the result as JSON.")
        boolean json;

        @Override
        public Integer call() {
            Verification found = JournalReader.verify(directory);
            if (json) {
                console.json(JsonNodeFactory.instance
                        .objectNode()
                        .put("intact", found.isIntact())
                        .put("records", found.records())
                        .put("lastHash", found.lastHash())
                        .put("problem", found.problem().orElse(null)));
            } else {
                console.result(directory + ": " + describe(found));
            }
            return found.isIntact() ? Exit.DONE : Exit.FAILED;
        }
    }

    @Command(name = "export", description = "Prints the records up to the first bad one. Exits with 1 if there is one.")
    static final class Export extends Action {
        @Parameters(paramLabel = "DIR")
        Path directory = Path.of("");

        @Option(names = "--format", description = "jsonl (the default) or csv.")
        String format = "jsonl";

        @Override
        public Integer call() throws IOException {
            ExportFormat chosen = Words.at("--format", () -> Words.parse(ExportFormat.class, format));
            Verification found;
            try {
                found = JournalReader.export(directory, chosen, new BufferedWriter(new Strict(console.out)));
            } catch (IOException e) {
                if (console.out.checkError()) {
                    return Exit.FAILED;
                }
                throw e;
            }
            if (!found.isIntact()) {
                console.error(directory + ": " + describe(found));
            }
            return found.isIntact() ? Exit.DONE : Exit.FAILED;
        }
    }

    /** Throws what a {@link PrintWriter} hides, so that an export ends when its reader does. */
    private static final class Strict extends Writer {
        private final PrintWriter out;

        Strict(PrintWriter out) {
            this.out = out;
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            out.write(text, offset, length);
            flush();
        }

        @Override
        public void flush() throws IOException {
            if (out.checkError()) {
                throw new IOException("the output is full or closed");
            }
        }

        @Override
        public void close() {}
    }

    static String describe(Verification found) {
        return found.problem()
                .map(problem -> "broken after " + Words.count(found.records(), "sound record") + ": " + problem)
                .orElse("intact, " + Words.count(found.records(), "record") + ", last hash " + found.lastHash());
    }
}

package io.lxdesk.cli;

import io.lxdesk.audit.ExportFormat;
import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.Verification;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code audit export}. */
@Command(name = "export", description = "Prints the records, verifying them. Stops with exit code 1 at a fault.")
final class AuditExportCommand extends AuditReading {
    @Option(names = "--format", description = "jsonl (the default) or csv.")
    String format = "jsonl";

    @CommandLine.Mixin
    QueryOptions chosen = new QueryOptions();

    @Override
    int run(JournalReader reader, ProgressBar bar) throws IOException {
        ExportFormat as = Words.at("--format", () -> Words.parse(ExportFormat.class, format));
        try {
            Verification found =
                    withBarIfApart(reader, bar).export(chosen.query(), as, new BufferedWriter(new Strict(console.out)));
            bar.close();
            return ending(reader, found);
        } catch (IOException e) {
            if (console.out.checkError()) {
                return Exit.FAILED;
            }
            throw e;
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
}

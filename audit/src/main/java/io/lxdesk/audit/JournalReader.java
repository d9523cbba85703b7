package io.lxdesk.audit;

import io.lxdesk.audit.internal.ChainWalk;
import io.lxdesk.audit.internal.Exports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads a journal from its first record, checking the chain, in constant memory and without changing it. It may run
 * while the journal is written. Any thread may call these methods; they block.
 *
 * <p>Each throws {@link IllegalArgumentException} if the directory holds no journal. None needs JVM flags. Damage is
 * not an exception: reading stops there, and the result says so.
 */
public final class JournalReader {
    private JournalReader() {}

    public static Verification verify(Path directory) {
        return read(directory, record -> {});
    }

    /** Passes on each sound record, in order. */
    public static Verification read(Path directory, Consumer<JournalRecord> consumer) {
        return ChainWalk.run(directory, consumer);
    }

    /** Writes each sound record, in order, and flushes. */
    public static Verification export(Path directory, ExportFormat format, Writer out) throws IOException {
        ChainWalk.requireJournal(directory);
        try {
            Verification result = read(directory, Exports.to(format, out));
            out.flush();
            return result;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}

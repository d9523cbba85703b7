package io.lxdesk.audit.internal;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.Verification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import net.openhft.chronicle.queue.ExcerptTailer;
import net.openhft.chronicle.queue.impl.single.SingleChronicleQueue;
import org.jspecify.annotations.Nullable;

/** One pass over a journal, from its first record to its first fault. */
public final class ChainWalk implements AutoCloseable {
    private final Path directory;
    private final RecordDecoder decoder = new RecordDecoder();
    private @Nullable SingleChronicleQueue queue;
    private @Nullable ExcerptTailer tailer;
    private Head reached = Head.EMPTY;
    private @Nullable String problem;

    private ChainWalk(Path directory) {
        this.directory = directory;
    }

    public static void requireJournal(Path directory) {
        try {
            if (Files.exists(directory.resolve(Head.FILE))
                    || (Files.isDirectory(directory) && !Queues.files(directory).isEmpty())) {
                return;
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(directory + ": cannot be read: " + e, e);
        }
        throw new IllegalArgumentException(directory + ": no journal is there");
    }

    public static Verification run(Path directory, Consumer<JournalRecord> consumer) {
        requireJournal(directory);
        try (ChainWalk walk = new ChainWalk(directory)) {
            return walk.walk(consumer);
        }
    }

    private Verification walk(Consumer<JournalRecord> consumer) {
        // Read first: a live writer may move the head past where this walk will end.
        Head stored = Head.EMPTY;
        String headProblem = null;
        try {
            stored = Head.load(directory);
        } catch (IOException e) {
            headProblem = e.getMessage();
        }
        for (JournalRecord record = next(); record != null; record = next()) {
            if (record.sequence() == stored.records() && !record.hash().equals(stored.hash())) {
                problem = "record " + record.sequence() + " is not the one that " + Head.FILE + " names";
                break;
            }
            reached = new Head(record.sequence(), record.hash());
            consumer.accept(record);
        }
        if (problem == null && reached.records() < stored.records()) {
            problem = "record " + (reached.records() + 1) + " is missing: " + Head.FILE + " counts " + stored.records();
        }
        return new Verification(
                reached.records(), reached.hash(), Optional.ofNullable(problem != null ? problem : headProblem));
    }

    /** Null at the end, or at a fault. */
    private @Nullable JournalRecord next() {
        try {
            if (tailer == null) {
                if (Queues.files(directory).isEmpty()) {
                    return null;
                }
                queue = Queues.open(directory, true);
                tailer = queue.createTailer();
            }
            return Queues.next(tailer)
                    .map(stored -> decoder.decode(stored, reached))
                    .orElse(null);
        } catch (Exception | InternalError | AssertionError e) {
            // Chronicle reports damage in many ways, and a file that was cut short faults as an InternalError.
            String why = e.getClass() == IllegalArgumentException.class ? e.getMessage() : "it cannot be read: " + e;
            problem = "record " + (reached.records() + 1) + " is bad: " + why;
            return null;
        }
    }

    @Override
    public void close() {
        if (queue != null) {
            queue.close();
        }
    }
}

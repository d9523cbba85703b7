package io.lxdesk.audit.internal;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.Verification;
import io.lxdesk.spi.AuditEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/** One pass over a journal, from its first record to its first fault. */
public final class ChainWalk {
    private ChainWalk() {}

    public static void requireJournal(Path directory) {
        try {
            if (Files.exists(directory.resolve(Head.FILE))
                    || (Files.isDirectory(directory)
                            && !QueueFiles.in(directory).isEmpty())) {
                return;
            }
        } catch (IOException e) {
            throw new IllegalArgumentException(directory + ": cannot be read: " + e, e);
        }
        throw new IllegalArgumentException(directory + ": no journal is there");
    }

    public static Verification run(Path directory, Consumer<JournalRecord> consumer) {
        return walk(
                directory,
                (event, link, epochNanos) -> consumer.accept(RecordDecoder.toRecord(event, link, epochNanos)));
    }

    public static Verification replay(Path directory, ObjLongConsumer<AuditEvent> reader) {
        return walk(
                directory,
                (event, link, epochNanos) -> reader.accept(event, TimeUnit.NANOSECONDS.toMillis(epochNanos)));
    }

    private interface Visitor {
        void visit(AuditEvent event, Head link, long epochNanos);
    }

    private static Verification walk(Path directory, Visitor visitor) {
        AuditEvent event = new AuditEvent();
        requireJournal(directory);
        // Read first: a live writer may move the head past where this walk will end.
        Head stored = Head.EMPTY;
        String headProblem = null;
        try {
            stored = Head.load(directory);
        } catch (IOException e) {
            headProblem = e.getMessage();
        }
        Head reached = Head.EMPTY;
        RecordDecoder decoder = new RecordDecoder();
        try (StoredRecords records = new StoredRecords(directory)) {
            while (true) {
                long epochNanos;
                try {
                    byte[] bytes = records.next();
                    if (bytes == null) {
                        break;
                    }
                    Head link = decoder.link(bytes, reached);
                    epochNanos = RecordDecoder.decode(bytes, event);
                    stored.requireAgreesWith(link);
                    reached = link;
                } catch (IOException | IllegalArgumentException e) {
                    String why = e instanceof IOException ? "it cannot be read: " + e : e.getMessage();
                    return result(reached, "record " + (reached.records() + 1) + " is bad: " + why);
                }
                visitor.visit(event, reached, epochNanos);
            }
        }
        if (reached.records() < stored.records()) {
            return result(
                    reached,
                    "record " + (reached.records() + 1) + " is missing: " + Head.FILE + " counts " + stored.records());
        }
        return result(reached, headProblem);
    }

    private static Verification result(Head reached, @Nullable String problem) {
        return new Verification(reached.records(), reached.hash(), Optional.ofNullable(problem));
    }
}

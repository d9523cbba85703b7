package io.lxdesk.audit.internal;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.Verification;
import io.lxdesk.spi.AuditEvent;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One pass over a journal, to its end or its first fault. One thread uses it once. */
public final class Verifier {
    /** A live writer that is in the middle of a record has finished it by then. */
    private static final int SETTLE_MS = 200;

    private final Source source;
    private final RecordDecoder decoder;
    private final Expiries expiries = new Expiries();
    private final List<CheckpointCheck> checks = new ArrayList<>();
    private final Source.@Nullable Filter filter;
    private final Consumer<JournalRecord> consumer;
    private HeadFile stored = HeadFile.NEW;
    private @Nullable String headProblem;
    private long first = 1;
    private long nextDue;
    private boolean lostFile;
    private boolean skipsDays;

    private Verifier(Source source, Source.@Nullable Filter filter, Consumer<JournalRecord> consumer) {
        this.source = source;
        this.decoder = new RecordDecoder(source.keys());
        this.filter = filter;
        this.consumer = consumer;
    }

    public static Verification verify(Source source) {
        Verifier pass = new Verifier(source, null, record -> {});
        Verification found = pass.run(Long.MIN_VALUE);
        // Retention may have removed a file between the listing and the reading.
        return pass.lostFile ? new Verifier(source, null, record -> {}).run(Long.MIN_VALUE) : found;
    }

    /** Skips the files of days before {@code fromDay}, which hold no later record. */
    public static Verification read(Source source, long fromDay, Source.Filter filter, Consumer<JournalRecord> to) {
        return new Verifier(source, filter, to).run(fromDay);
    }

    private Verification run(long fromDay) {
        Path directory = source.directory();
        QueueFiles.requireJournal(directory);
        try {
            stored = HeadFile.load(directory);
        } catch (IOException e) {
            headProblem = e.getMessage();
        }
        try (Links links = new Links(directory, stored)) {
            try {
                checks.add(
                        new CheckpointCheck(QueueFiles.in(directory, QueueFiles.CHECKPOINTS), source.trusted(), true));
                source.checkpoints()
                        .forEach(file -> checks.add(new CheckpointCheck(List.of(file), source.trusted(), false)));
                return walk(links, fromDay);
            } catch (IOException e) {
                lostFile = e instanceof NoSuchFileException || e instanceof FileNotFoundException;
                return broken(links.head(), "record " + (links.reached() + 1) + " is bad: it cannot be read: " + e);
            } finally {
                for (CheckpointCheck check : checks) {
                    check.close();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Verification walk(Links links, long fromDay) throws IOException {
        long skipped = Search.lastBefore(links.records.rewind(), fromDay);
        links.startAfter(skipped);
        first = skipped + 1;
        skipsDays = skipped > 0;
        links.records.checkIndexes();
        Progress progress = new Progress(links.records, source.progress());
        Head start = links.head();
        try {
            boolean more = links.next();
            if (more && links.reached() > first) {
                first = links.reached();
                expiries.startsWith(links.record);
                start = links.head();
            }
            Verification fault = startCheckpoints(start);
            while (fault == null && more) {
                fault = visit(links);
                if (fault == null) {
                    progress.afterRecord();
                    more = links.next();
                }
            }
            return fault != null ? fault : end(links);
        } catch (Damage e) {
            return broken(links.head(), String.valueOf(e.getMessage()));
        }
    }

    /** Null if the record is sound. */
    private @Nullable Verification visit(Links links) throws IOException {
        StoredRecord record = links.record;
        AuditEvent event;
        try {
            links.records.requireInPlace();
            requireNotAfterClose(record.sequence());
            event = filter != null || decoder.canRead(record) ? decoder.decode(record) : null;
        } catch (Damage e) {
            long sequence = record.sequence();
            Head before = Objects.requireNonNullElse(links.records.headAt(sequence - 1), new Head(sequence - 1, ""));
            return broken(
                    sequence == 1 ? Head.EMPTY : before,
                    String.valueOf(Links.bad(sequence, e).getMessage()));
        }
        if (event != null) {
            expiries.read(event, record.sequence());
        }
        Verification fault = record.sequence() < nextDue ? null : confirm(links.head());
        if (fault == null && event != null && filter != null && filter.matches(event, record.epochNanos())) {
            consumer.accept(RecordDecoder.toRecord(event, record));
        }
        return fault;
    }

    private void requireNotAfterClose(long sequence) {
        if (sequence == stored.head().records() + 1 && isStillClosed()) {
            throw new Damage("it follows the record at which the journal was closed");
        }
    }

    /** A writer may have opened the journal since this pass began. */
    private boolean isStillClosed() {
        try {
            return stored.closed() && HeadFile.load(source.directory()).equals(stored);
        } catch (IOException e) {
            return stored.closed();
        }
    }

    private @Nullable Verification startCheckpoints(Head start) throws IOException {
        for (CheckpointCheck check : checks) {
            try {
                check.startAt(start.records());
            } catch (Damage e) {
                return unconfirmed(check, e);
            }
        }
        // The oldest record of a journal whose start has expired is confirmed when it is visited.
        return start.records() < first ? confirm(start) : null;
    }

    private @Nullable Verification confirm(Head reached) throws IOException {
        nextDue = Long.MAX_VALUE;
        for (CheckpointCheck check : checks) {
            try {
                check.confirm(reached, expiries::signed);
            } catch (Damage e) {
                return unconfirmed(check, e);
            }

            nextDue = Math.min(nextDue, check.due());
        }
        return null;
    }

    /** A rewritten chain is sound in itself, so any record since the last true checkpoint may be the false one. */
    private Verification unconfirmed(CheckpointCheck check, Damage why) {
        Head last = check.hasAny || first == 1 ? check.confirmed : new Head(first - 1, "");
        return broken(last, "record " + (last.records() + 1) + " is the first in doubt: " + why.getMessage());
    }

    private Verification end(Links links) throws IOException {
        Head reached = links.head();
        String missing = "record " + (reached.records() + 1) + " is missing: ";
        Set<String> keys = new HashSet<>(source.trusted());
        if (keys.isEmpty()) {
            checks.stream().skip(1).forEach(kept -> keys.addAll(kept.keys));
        }
        String start = expiries.problem(keys);
        for (CheckpointCheck check : checks) {
            if (check.due() != Long.MAX_VALUE
                    && reached.records() >= stored.head().records()) {
                try {
                    check.requireGenuine();
                } catch (Damage e) {
                    return unconfirmed(check, e);
                }
                return broken(reached, missing + check.place() + " counts " + check.due());
            }
        }
        if (reached.records() < stored.head().records()) {
            return broken(reached, stored.lossAfter(reached.records()));
        }
        if (start != null) {
            first = Math.min(first, expiries.accountedFor().records() + 1);
            return broken(expiries.accountedFor(), start);
        }
        String torn = links.tear() == null ? leftovers(links) : "a power cut tore what follows: " + links.tear();
        String problem = headProblem != null ? headProblem : unsigned(reached);
        if (problem == null && torn != null && isStillClosed()) {
            return broken(reached, "record " + (reached.records() + 1) + " is bad: " + torn + ", and no writer died");
        }
        source.progress().accept(1);
        return result(reached, OptionalLong.empty(), torn, problem);
    }

    private @Nullable String unsigned(Head reached) {
        if (source.trusted().isEmpty()) {
            return null;
        }
        if (!skipsDays && checks.stream().noneMatch(check -> check.hasAny)) {
            return "it has no checkpoint, so nothing shows that it was not rewritten";
        }
        return checkpointed() < reached.records() && isStillClosed()
                ? "it was closed at record " + reached.records() + ", and its last checkpoint is of " + checkpointed()
                : null;
    }

    /** What a writer that died in the middle of a record has left, or null. */
    private @Nullable String leftovers(Links links) throws IOException {
        if (!links.records.hasFile()) {
            return null;
        }
        QueueFile file = links.records.file();
        long end = file.position() + (file.isSealed() ? Integer.BYTES : 0);
        long used = file.usedAfter(end);
        for (int waited = 0; used > 0 && waited < SETTLE_MS; waited += 10) {
            if (!file.isSealed() && file.hasEntryAt(end)) {
                return null;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
        return used == 0 ? null : QueueFiles.nameOf(file.path) + " has " + used + " bytes after its last whole record";
    }

    private long checkpointed() {
        return checks.stream()
                .mapToLong(check -> check.confirmed.records())
                .max()
                .orElse(0);
    }

    private Verification broken(Head sound, String problem) {
        return result(sound, OptionalLong.of(sound.records() + 1), null, problem);
    }

    private Verification result(Head sound, OptionalLong firstBad, @Nullable String torn, @Nullable String problem) {
        return new Verification(
                first,
                sound.records(),
                sound.hash(),
                Math.min(sound.records(), checkpointed()),
                checks.isEmpty() ? 0 : checks.get(0).adopted,
                Optional.ofNullable(torn),
                firstBad,
                Optional.ofNullable(problem));
    }
}

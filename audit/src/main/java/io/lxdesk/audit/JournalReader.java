package io.lxdesk.audit;

import io.lxdesk.audit.internal.Checkpoint;
import io.lxdesk.audit.internal.CheckpointFiles;
import io.lxdesk.audit.internal.Copies;
import io.lxdesk.audit.internal.Exports;
import io.lxdesk.audit.internal.Follower;
import io.lxdesk.audit.internal.Keyring;
import io.lxdesk.audit.internal.QueueFiles;
import io.lxdesk.audit.internal.Search;
import io.lxdesk.audit.internal.Source;
import io.lxdesk.audit.internal.Stories;
import io.lxdesk.audit.internal.Verifier;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Reads a journal in bounded memory, without changing it, while it is written or on a copy, and with no JVM flags.
 * Immutable: each setting returns a new reader. Any thread may use one.
 *
 * <p>Reading blocks, and an interrupt ends it with {@link CancellationException}. It throws {@link
 * IllegalArgumentException} if the directory holds no journal or a record's key was not given. A method that returns a
 * {@link Verification} stops at damage and says so there; the others throw {@link IllegalStateException}, and check
 * only the part of the chain that they read.
 */
public final class JournalReader {
    private final Source source;

    private JournalReader(Source source) {
        this.source = source;
    }

    public static JournalReader of(Path directory) {
        return new JournalReader(new Source(directory, Keyring.NONE, Set.of(), List.of(), done -> {}));
    }

    /** For an encrypted journal. Verifying needs none. */
    public JournalReader keys(JournalKeys keys) {
        return with(source.keys().with(keys.ring), source.trusted(), source.checkpoints(), source.progress());
    }

    /**
     * Requires checkpoints, each signed by a trusted key. Call it once for each key that the journal has had.
     *
     * @param publicKey as {@link CheckpointKey#publicKey} gives it
     */
    public JournalReader trust(String publicKey) {
        Set<String> trusted = Stream.concat(source.trusted().stream(), Stream.of(Checkpoint.canonicalKey(publicKey)))
                .collect(Collectors.toUnmodifiableSet());
        return with(source.keys(), trusted, source.checkpoints(), source.progress());
    }

    /** Also holds the chain against a file of checkpoints that was kept elsewhere, one on each line, oldest first. */
    public JournalReader checkpoints(Path file) {
        List<Path> files =
                Stream.concat(source.checkpoints().stream(), Stream.of(file)).toList();
        return with(source.keys(), source.trusted(), files, source.progress());
    }

    /** Hears how much of a long reading is done, from 0 to 1, on the reading thread. */
    public JournalReader progress(DoubleConsumer listener) {
        return with(source.keys(), source.trusted(), source.checkpoints(), listener);
    }

    private JournalReader with(Keyring keys, Set<String> trusted, List<Path> checkpoints, DoubleConsumer progress) {
        return new JournalReader(new Source(source.directory(), keys, trusted, checkpoints, progress));
    }

    public Path directory() {
        return source.directory();
    }

    /** Whether it has a trusted key or checkpoints from elsewhere, without which a rewritten chain verifies. */
    public boolean isAnchored() {
        return !source.trusted().isEmpty() || !source.checkpoints().isEmpty();
    }

    /** Checks the chain from its oldest record, and every checkpoint. */
    public Verification verify() {
        return Verifier.verify(source);
    }

    /** Verifies, and passes on each sound record that matches, oldest first. */
    public Verification read(JournalQuery query, Consumer<JournalRecord> consumer) {
        return Verifier.read(source, query.fromDay, query.filter, consumer);
    }

    /** As {@link #read}, writing each record, and then flushes. */
    public Verification export(JournalQuery query, ExportFormat format, Writer out) throws IOException {
        QueueFiles.requireJournal(directory());
        try {
            Verification result = read(query, Exports.to(format, out));
            out.flush();
            return result;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /**
     * Up to {@code limit} records that match, newest first.
     *
     * @param beforeSequence {@link Long#MAX_VALUE} for the first page, and then that of the last record returned
     */
    public List<JournalRecord> page(JournalQuery query, long beforeSequence, int limit) {
        if (limit < 1 || beforeSequence < 1) {
            throw new IllegalArgumentException("the limit and the sequence number are at least 1");
        }
        return reading(() -> Search.page(source, query.fromDay, query.filter, beforeSequence, limit));
    }

    /**
     * The story of each order with this client order id, order id or trace, oldest first. Ids can come round again, so
     * there may be several: the latest twenty are given. It verifies the journal, and reads it twice more.
     */
    public List<OrderStory> trace(String id) {
        return reading(() -> Stories.find(source, id));
    }

    /** Follows the journal from the record after this one. Zero starts at the oldest that is kept. */
    public JournalTail tail(long afterSequence) {
        return tail(JournalQuery.all(), afterSequence);
    }

    /** Likewise, passing over the records that do not match. */
    public JournalTail tail(JournalQuery query, long afterSequence) {
        return reading(() -> new Follower(source, query.filter, afterSequence));
    }

    /** That of the newest record, or zero. */
    public long lastSequence() {
        return reading(() -> Search.lastSequence(directory()));
    }

    /** The newest checkpoint, as a line to keep elsewhere. It is not checked. */
    public Optional<String> latestCheckpoint() {
        return reading(
                () -> Optional.ofNullable(CheckpointFiles.latestIn(directory())).map(Checkpoint::line));
    }

    /**
     * Copies the journal to a directory that is absent or empty, and verifies the copy. Unlike {@code cp}, it is safe
     * beside a writer.
     */
    public Verification copyTo(Path target) throws IOException {
        QueueFiles.requireJournal(directory());
        Copies.copy(directory(), target);
        // Checkpoints from elsewhere may by now be of later records than the copy has.
        return Verifier.verify(new Source(target, source.keys(), source.trusted(), List.of(), source.progress()));
    }

    private interface Reading<T> {
        T run() throws IOException;
    }

    private <T> T reading(Reading<T> reading) {
        QueueFiles.requireJournal(directory());
        try {
            return reading.run();
        } catch (IOException e) {
            throw new UncheckedIOException("journal " + directory() + " cannot be read: " + e.getMessage(), e);
        }
    }
}

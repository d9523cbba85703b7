package io.lxdesk.audit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Holds one series of checkpoints against the chain as that is read. It sees only those that were there when it was
 * made, since a live writer signs records that the reader will not reach. One thread uses it once.
 */
final class CheckpointCheck implements AutoCloseable {
    private static final int MAX_LINE = 1000;
    private static final int MAX_KEYS = 10_000;

    private final Map<Path, Long> sizes = new LinkedHashMap<>();
    private final Iterator<Path> files;
    private final Set<String> trusted;
    private final boolean isOwn;
    private @Nullable InputStream in;
    private String name = "";
    private long left;
    private long lineNumber;
    private long start;
    private @Nullable Checkpoint next;

    /** The last link that a checkpoint has confirmed. */
    Head confirmed = Head.EMPTY;

    boolean hasAny;

    /** How many records were first signed by a later writer than their own. */
    long adopted;

    /** The keys that the series names. Those of a series that was kept elsewhere are vouched for by that. */
    final Set<String> keys = new HashSet<>();

    /**
     * @param trusted empty to take any key
     * @param isOwn whether the files are the journal's, whose faults are damage, or the caller's, whose are bad input
     */
    CheckpointCheck(List<Path> paths, Set<String> trusted, boolean isOwn) {
        for (Path path : paths) {
            if (!isOwn && !(Files.isRegularFile(path) && Files.isReadable(path))) {
                throw new IllegalArgumentException(path + ": no readable file of checkpoints is there");
            }
            sizes.put(path, path.toFile().length());
        }
        this.files = sizes.keySet().iterator();
        this.trusted = trusted;
        this.isOwn = isOwn;
    }

    /** Passes over the checkpoints of records that are not being read. */
    void startAt(long sequence) throws IOException {
        start = sequence;
        advance();
        if (!isOwn && next == null) {
            throw new IllegalArgumentException(name + ": it holds no checkpoint");
        }
        while (due() < sequence) {
            advance();
        }
    }

    /** The record that the next checkpoint is of; the largest value if none is left. */
    long due() {
        return next == null ? Long.MAX_VALUE : next.head().records();
    }

    /** Call it at the record that is due. Throws {@link Damage} if the checkpoint is false or the chain is another. */
    void confirm(Head reached, Consumer<Checkpoint> genuine) throws IOException {
        while (next != null && due() == reached.records()) {
            requireGenuine();
            if (!next.head().equals(reached)) {
                throw new Damage(place() + " has another hash for record " + reached.records()
                        + ", so the chain was rewritten at or before that");
            }
            adopted += Math.max(0, next.from() - 1 - Math.max(start, confirmed.records()));
            genuine.accept(next);
            confirmed = reached;
            hasAny = true;
            advance();
        }
    }

    /** Throws {@link Damage} unless the next checkpoint has a good signature by a key that counts. */
    void requireGenuine() {
        Checkpoint checkpoint = requireNonNull(next);
        if (!checkpoint.isSignedByItsKey()) {
            throw new Damage(place() + " has a false signature");
        }
        if (!trusted.isEmpty() && !trusted.contains(checkpoint.key())) {
            throw new Damage(place() + " is signed by " + checkpoint.key() + ", which is not a trusted key");
        }
    }

    String place() {
        return "the checkpoint at " + name + " line " + lineNumber;
    }

    private void advance() throws IOException {
        long before = next == null ? 0 : due();
        next = null;
        while (next == null && (left > 0 || openNext())) {
            String line = readLine().replace("\uFEFF", "").strip();
            next = Checkpoint.parse(line);
            if (next != null && keys.size() < MAX_KEYS) {
                keys.add(next.key());
            } else if (next == null && !Checkpoint.isUnfinished(line)) {
                throw fault(name + " line " + lineNumber + " is not a checkpoint of version 1");
            }
        }
        if (due() < before) {
            throw fault(place() + " is of an earlier record than the one before it");
        }
    }

    private RuntimeException fault(String what) {
        return isOwn ? new Damage(what) : new IllegalArgumentException(what);
    }

    private boolean openNext() throws IOException {
        while (files.hasNext()) {
            close();
            Path path = files.next();
            name = isOwn ? QueueFiles.nameOf(path) : path.toString();
            lineNumber = 0;
            left = requireNonNull(sizes.get(path));
            if (left > 0) {
                in = new BufferedInputStream(Files.newInputStream(path));
                return true;
            }
        }
        return false;
    }

    private String readLine() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int b = 0; b != '\n' && left > 0 && line.size() < MAX_LINE; ) {
            b = requireNonNull(in).read();
            left = b < 0 ? 0 : left - 1;
            if (b >= 0) {
                line.write(b);
            }
        }
        lineNumber++;
        return line.toString(UTF_8);
    }

    @Override
    public void close() throws IOException {
        if (in != null) {
            in.close();
        }
    }
}

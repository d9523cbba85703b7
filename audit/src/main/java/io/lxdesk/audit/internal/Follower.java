package io.lxdesk.audit.internal;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.JournalTail;
import io.lxdesk.spi.AuditEvent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a journal's records as they are written. One thread uses it at a time. */
public final class Follower implements JournalTail {
    private final Path directory;
    private final Links links;
    private final Source.Filter filter;
    private final RecordDecoder decoder;

    /** The files of the records returned since the last sync. */
    private final Set<Path> unsynced = new HashSet<>();

    /** The last link that the caller has had; null until there is one. */
    private @Nullable Head delivered;

    private final long start;
    private boolean lostPlace;

    public Follower(Source source, Source.Filter filter, long afterSequence) throws IOException {
        this.filter = filter;
        directory = source.directory();
        links = Links.in(directory);
        decoder = new RecordDecoder(source.keys());
        start = afterSequence;
        try {
            links.startAfter(afterSequence);
        } catch (IOException | RuntimeException e) {
            links.close();
            throw e;
        }
    }

    @Override
    public @Nullable JournalRecord next() {
        try {
            boolean hadPlace = !lostPlace;
            lostPlace = true;
            JournalRecord record = hadPlace ? readOn() : null;
            if (record == null) {
                // The end may be an old one. Looking again also finds a file that a recovering writer has replaced.
                links.reloadHead();
                if (delivered != null) {
                    links.resume(delivered);
                } else {
                    links.startAfter(start);
                }
                record = readOn();
            }
            if (record == null) {
                links.requireNothingLostAfter(links.reached());
            }
            lostPlace = record == null;
            return record;
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private @Nullable JournalRecord readOn() throws IOException {
        while (links.next()) {
            AuditEvent event = links.decode(decoder);
            delivered = links.head();
            if (filter.matches(event, links.record.epochNanos())) {
                unsynced.add(links.records.file().path);
                return RecordDecoder.toRecord(event, links.record);
            }
        }
        return null;
    }

    @Override
    public void sync() {
        try {
            if (delivered != null && HeadFile.load(directory).head().records() < delivered.records()) {
                for (Path file : unsynced) {
                    SmallFiles.force(file);
                }
                SmallFiles.forceNames(directory);
            }
            unsynced.clear();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    @Override
    public void close() {
        try {
            links.close();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private UncheckedIOException failure(IOException e) {
        return new UncheckedIOException("journal " + directory + " cannot be read: " + e, e);
    }
}

package io.lxdesk.audit.forward.internal;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.internal.Head;
import java.io.IOException;
import java.util.List;

/** The way to one target. One thread delivers, and any may abort. */
public interface Sink {
    /** A record and its line of the export. */
    record Line(JournalRecord record, String json) {}

    /**
     * Returns only when the target has every line. After a failure it may have any of them. With no lines, it shows
     * that the target can be reached.
     *
     * @param after the last record that was delivered
     * @throws IllegalStateException if what the target holds contradicts the journal or this release
     */
    void deliver(Head after, List<Line> lines) throws IOException;

    /** Drops the connection without waiting, so that a delivery in progress fails. A later one connects again. */
    void abort();
}

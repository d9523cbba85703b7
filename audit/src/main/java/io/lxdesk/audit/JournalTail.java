package io.lxdesk.audit;

import org.jspecify.annotations.Nullable;

/**
 * A journal's records as they are written, each checked against the one before. One thread uses it at a time. Later
 * releases may add methods.
 */
public interface JournalTail extends AutoCloseable {
    /**
     * The next record, or null if there is none yet. It does not wait. After an exception it tries the same one again.
     *
     * @throws IllegalStateException if that record is damaged or has expired
     * @throws IllegalArgumentException if its key was not given
     * @throws UncheckedIOException if the files cannot be read
     */
    @Nullable
    JournalRecord next();

    /** Forces the records returned so far to disk, so that a power cut cannot take them back. */
    void sync();

    @Override
    void close();
}

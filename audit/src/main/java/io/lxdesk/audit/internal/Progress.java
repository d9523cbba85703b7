package io.lxdesk.audit.internal;

import java.util.concurrent.CancellationException;
import java.util.function.DoubleConsumer;

/** Reports how far through a journal's files a reader is, and lets an interrupt end it. One thread uses it. */
final class Progress {
    private static final int EVERY = 1 << 14;

    private final StoredRecords records;
    private final DoubleConsumer listener;
    private final long[] before;
    private int count;

    Progress(StoredRecords records, DoubleConsumer listener) {
        this.records = records;
        this.listener = listener;
        before = new long[records.files().size() + 1];
        for (int i = 1; i < before.length; i++) {
            before[i] = before[i - 1] + records.files().get(i - 1).toFile().length();
        }
    }

    void afterRecord() {
        if (++count % EVERY == 0) {
            requireWanted();
            double done = (double) before[records.fileIndex()] + records.file().position();
            listener.accept(Math.min(1, done / Math.max(1, before[before.length - 1])));
        }
    }

    static void requireWanted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted while reading the journal");
        }
    }
}

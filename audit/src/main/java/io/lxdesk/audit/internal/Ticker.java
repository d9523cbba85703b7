package io.lxdesk.audit.internal;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A daemon thread that runs one task at intervals. Any thread but that one may close it. */
final class Ticker implements AutoCloseable {
    private final Thread thread;
    private volatile boolean closed;
    private volatile boolean onceMore;

    Ticker(String name, long intervalNs, Runnable task) {
        thread = new Thread(
                () -> {
                    for (LockSupport.parkNanos(intervalNs); !closed; LockSupport.parkNanos(intervalNs)) {
                        task.run();
                    }
                    if (onceMore) {
                        task.run();
                    }
                },
                name);
        thread.setDaemon(true);
    }

    boolean isClosed() {
        return closed;
    }

    void start() {
        thread.start();
    }

    /** Ends after one more run, and says whether that was in time. For a task that may hang. */
    boolean finishWithin(Duration patience) {
        onceMore = true;
        closed = true;
        LockSupport.unpark(thread);
        try {
            thread.join(patience.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }

    /** Waits for a task that is running. */
    @Override
    public void close() {
        closed = true;
        LockSupport.unpark(thread);
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}

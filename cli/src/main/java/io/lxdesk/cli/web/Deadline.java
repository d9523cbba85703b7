package io.lxdesk.cli.web;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's server gives its thread for good to a caller who stops sending or reading. This interrupts the thread that
 * set it, which closes that connection.
 */
final class Deadline {
    private final Thread thread = Thread.currentThread();
    private @Nullable Future<?> alarm;

    private Deadline() {}

    static Deadline after(Duration limit, ScheduledExecutorService timer) {
        Deadline deadline = new Deadline();
        synchronized (deadline) {
            deadline.alarm = timer.schedule(deadline::expire, limit.toMillis(), TimeUnit.MILLISECONDS);
        }
        return deadline;
    }

    private synchronized void expire() {
        if (alarm != null) {
            thread.interrupt();
        }
    }

    /** No interrupt comes afterwards, where it could close a file that a halt is being written to. */
    synchronized void end() {
        if (alarm != null) {
            alarm.cancel(false);
            alarm = null;
        }
        Thread.interrupted();
    }
}

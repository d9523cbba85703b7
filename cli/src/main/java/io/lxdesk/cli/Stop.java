package io.lxdesk.cli;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a signal end a command between two orders, and never between an order and its report. Thread-safe. */
final class Stop {
    private final CountDownLatch requested = new CountDownLatch(1);
    private final List<Runnable> waitsToEnd = new CopyOnWriteArrayList<>();
    private boolean sending;

    /** Returns whether anything may have been sent. If not, nothing will be. */
    boolean request() {
        boolean sent;
        synchronized (this) {
            requested.countDown();
            sent = sending;
        }
        waitsToEnd.forEach(Runnable::run);
        return sent;
    }

    /** For what ends a long wait that comes before an order is sent. It runs on the thread that requests the stop. */
    void onRequest(Runnable endWait) {
        waitsToEnd.add(endWait);
    }

    /** Asked before each request to the venue. */
    synchronized boolean maySend() {
        boolean may = requested.getCount() > 0;
        sending |= may;
        return may;
    }

    boolean isRequested() {
        return requested.getCount() == 0;
    }

    synchronized boolean mayHaveSent() {
        return sending;
    }

    /** For a command that serves until it is stopped. */
    void await() throws InterruptedException {
        requested.await();
    }

    /** A stop cuts the pause short. */
    void pause(Duration time) throws InterruptedException {
        requested.await(time.toMillis(), TimeUnit.MILLISECONDS);
    }
}

package io.lxdesk.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Lets a signal end a command between two orders, and never between an order and its report. Thread-safe. */
final class Stop {
    private final CountDownLatch requested = new CountDownLatch(1);
    private boolean sending;

    /** Returns whether anything may have been sent. If not, nothing will be. */
    synchronized boolean request() {
        requested.countDown();
        return sending;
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

    /** A stop cuts the pause short. */
    void pause(Duration time) throws InterruptedException {
        requested.await(time.toMillis(), TimeUnit.MILLISECONDS);
    }
}

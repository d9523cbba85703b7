package io.lxdesk.bench;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/** Keeps a fixed number of one contender's orders in flight for a turn, and times them. */
final class Exchange implements Budget.Turn {
    private static final long PATIENCE_NS = TimeUnit.SECONDS.toNanos(30);

    /** Where the next order is sent from. */
    enum From {
        /** The benchmark's thread, as an application would. */
        APPLICATION,
        /** The callback of the last reply, which spares most clients a hand-off. */
        REPLY
    }

    /** Filled only with one order in flight. */
    final Histogram roundTrips = new Histogram(PATIENCE_NS, 3);

    private final Contender contender;
    private final From from;
    private final int inFlight;
    private final Semaphore room = new Semaphore(0);
    private final Runnable acknowledged = this::onAcknowledged;
    private volatile long sentNs;
    private long untilNs;
    private boolean measured;
    private long orders;
    private long elapsedNs;

    Exchange(Contender contender, From from, int inFlight) {
        this.contender = contender;
        this.from = from;
        this.inFlight = inFlight;
    }

    double ordersPerSecond() {
        return orders * 1e9 / elapsedNs;
    }

    @Override
    public void run(long turnEndsNs, boolean counts) throws InterruptedException {
        untilNs = turnEndsNs;
        measured = counts;
        long startNs = System.nanoTime();
        for (int i = 0; i < inFlight; i++) {
            send();
        }
        for (int ended = 0; ended < inFlight; ) {
            awaitRoom();
            if (from == From.APPLICATION && System.nanoTime() - untilNs < 0) {
                send();
            } else {
                ended++;
            }
        }
        elapsedNs += counts ? System.nanoTime() - startNs : 0;
    }

    private void send() {
        sentNs = System.nanoTime();
        contender.send(acknowledged);
    }

    // The time is taken here, so waking the benchmark's thread counts against nobody.
    private void onAcknowledged() {
        long nowNs = System.nanoTime();
        if (measured) {
            orders++;
            if (inFlight == 1) {
                roundTrips.recordValue(nowNs - sentNs);
            }
        }
        if (from == From.REPLY && nowNs - untilNs < 0) {
            send();
        } else {
            room.release();
        }
    }

    private void awaitRoom() throws InterruptedException {
        while (contender.isPolled() ? !room.tryAcquire() : !room.tryAcquire(1, TimeUnit.SECONDS)) {
            contender.poll();
            if (System.nanoTime() - untilNs > PATIENCE_NS) {
                throw new IllegalStateException(contender.getClass().getSimpleName() + " lost an order");
            }
        }
    }
}

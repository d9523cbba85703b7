package io.lxdesk.audit.forward.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Takes one target's backlog to it, on a thread of its own, so that no target waits for another. Thread-safe. */
public final class Courier {
    // Lets records gather, since each batch costs a forced write and, for syslog, a connection.
    private static final long GATHER_MS = 200;
    private static final long FIRST_RETRY_MS = 100;
    private static final long LAST_RETRY_MS = 30_000;
    private static final long IDLE_CONTACT_NS = TimeUnit.MINUTES.toNanos(1);

    private final String label;
    private final Backlog backlog;
    private final Sink sink;
    private final Duration timeout;
    private final Consumer<String> report;
    private final Thread thread;

    private volatile Progress progress;
    private volatile boolean delivering;
    private volatile long beganNs;
    private volatile boolean timedOut;

    // Guarded by this. An attempt answers the drains that were asked for before it began.
    private long asked;
    private long answered;
    private boolean stopping;
    private boolean ended;

    /**
     * How the last attempt left things.
     *
     * @param delivered the sequence number of the last record that the target has
     * @param sent how many records it has confirmed since the start
     * @param problem empty unless the attempt failed
     * @param blocked whether the problem is one that waiting will not mend
     */
    public record Progress(long delivered, long sent, boolean up, boolean atEnd, String problem, boolean blocked) {}

    public Courier(String name, String label, Backlog backlog, Sink sink, Duration timeout, Consumer<String> report) {
        this.label = label;
        this.backlog = backlog;
        this.sink = sink;
        this.timeout = timeout;
        this.report = report;
        this.progress = new Progress(backlog.delivered().records(), 0, false, false, "", false);
        this.thread = new Thread(this::run, "lxdesk-forward-" + name);
        thread.setDaemon(true);
    }

    public void start() {
        thread.start();
    }

    public Progress progress() {
        return progress;
    }

    private void run() {
        try {
            long retryMs = FIRST_RETRY_MS;
            long waitMs = 0;
            for (long ticket = pause(0); ticket >= 0; ticket = pause(waitMs)) {
                Progress next = attempt();
                publish(next, ticket);
                if (next.up()) {
                    retryMs = FIRST_RETRY_MS;
                    waitMs = next.atEnd() ? GATHER_MS : 0;
                } else {
                    waitMs = ThreadLocalRandom.current().nextLong(retryMs / 2, retryMs + 1);
                    retryMs = Math.min(2 * retryMs, LAST_RETRY_MS);
                }
            }
        } catch (InterruptedException e) {
            // Only a close interrupts it.
        } finally {
            end();
        }
    }

    private Progress attempt() {
        long sent = progress.sent();
        timedOut = false;
        try {
            List<Sink.Line> batch = backlog.next();
            boolean atEnd = backlog.isLastBatch();
            // With nothing to send it still makes contact now and then, so that "up" stays true to its name.
            if (!batch.isEmpty() || !progress.up() || System.nanoTime() - beganNs > IDLE_CONTACT_NS) {
                deliver(batch);
                sent += batch.size();
                backlog.confirm();
            }
            return new Progress(backlog.delivered().records(), sent, true, atEnd, "", false);
        } catch (IOException | RuntimeException e) {
            // The target's own time limit may strike before ours does.
            if (timedOut || (e instanceof IOException && System.nanoTime() - beganNs >= timeout.toNanos())) {
                backlog.giveFewer();
            }
            String why = Objects.requireNonNullElse(e.getMessage(), e.toString());
            return new Progress(
                    backlog.delivered().records(),
                    sent,
                    false,
                    false,
                    label + ": " + (timedOut ? "no answer within " + timeout.toMillis() + " ms" : why),
                    !timedOut && !(e instanceof IOException));
        }
    }

    private void deliver(List<Sink.Line> batch) throws IOException {
        beganNs = System.nanoTime();
        delivering = true;
        try {
            sink.deliver(backlog.delivered(), batch);
        } finally {
            delivering = false;
        }
    }

    private void publish(Progress next, long ticket) {
        // A long outage is told once, and a delivery that a close cut short is no news.
        if (!next.problem().equals(progress.problem()) && !isStopping()) {
            report.accept(next.up() ? label + ": working again" : next.problem());
        }
        synchronized (this) {
            progress = next;
            answered = ticket;
            notifyAll();
        }
    }

    private synchronized boolean isStopping() {
        return stopping;
    }

    /** Returns the ticket of the next attempt, or -1 if there is to be none. */
    private synchronized long pause(long ms) throws InterruptedException {
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(ms);
        while (!stopping && asked == answered && end - System.nanoTime() > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
        return stopping ? -1 : asked;
    }

    private void end() {
        try {
            sink.abort();
            backlog.close();
        } finally {
            synchronized (this) {
                progress = new Progress(
                        progress.delivered(), progress.sent(), false, false, label + ": forwarding has stopped", true);
                ended = true;
                notifyAll();
            }
        }
    }

    /** Asks for an attempt now, and returns the ticket to {@link #await} it with. */
    public synchronized long hurry() {
        notifyAll();
        return ++asked;
    }

    /** Waits until the target has this record, or an attempt since the ticket has failed. */
    public synchronized Progress await(long ticket, long sequence) throws InterruptedException {
        while (!ended
                && (answered < ticket || (progress.up() && !progress.atEnd() && progress.delivered() < sequence))) {
            wait();
        }
        return progress;
    }

    /** Called from outside, since nothing else can end a write that is stuck. */
    public void abortIfOverdue() {
        if (delivering && System.nanoTime() - beganNs > timeout.toNanos()) {
            timedOut = true;
            sink.abort();
        }
    }

    /** No attempt begins after this. */
    public synchronized void stop() {
        stopping = true;
        notifyAll();
    }

    /** After {@link #stop}, lets a delivery finish until this {@link System#nanoTime}, and then cuts it short. */
    public void join(long deadlineNs) throws InterruptedException {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNs - System.nanoTime());
        while (thread.isAlive() && !thread.equals(Thread.currentThread())) {
            if (delivering) {
                sink.abort();
                thread.interrupt();
            }
            thread.join(50);
        }
    }
}

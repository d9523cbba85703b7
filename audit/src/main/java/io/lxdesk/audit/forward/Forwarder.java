package io.lxdesk.audit.forward;

import io.lxdesk.audit.JournalReader;
import io.lxdesk.audit.forward.internal.Backlog;
import io.lxdesk.audit.forward.internal.Courier;
import io.lxdesk.audit.forward.internal.Sink;
import io.lxdesk.spi.MeterSink;
import io.lxdesk.spi.Metered;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Sends each record of a journal to each target, in order and at least once, from a cursor that outlives the process.
 * It reads the journal's files on daemon threads of its own, and so may run in the writer's process or in another.
 *
 * <p>Any thread but its own may call it. {@link #drain} and {@link #close} block.
 */
public final class Forwarder implements Metered, AutoCloseable {
    private static final long CLOSE_GRACE_NS = TimeUnit.SECONDS.toNanos(2);

    private final JournalReader reader;
    private final Map<String, Courier> couriers;
    private final ScheduledExecutorService watch;
    private volatile long lastSequence;

    /**
     * Where a target stands. Immutable.
     *
     * @param delivered the sequence number of the last record that it has
     * @param problem empty if it is up
     */
    public record Status(String target, State state, long delivered, String problem) {}

    /** How the last attempt went. The forwarder keeps trying in every state. */
    public enum State {
        UP,
        /** The target could not be reached, or refused or did not confirm a batch. */
        DOWN,
        /** Someone must act: the journal is damaged, the table contradicts it, or the cursor cannot be written. */
        BLOCKED
    }

    private Forwarder(JournalReader reader, long lastSequence, Map<String, Courier> couriers) {
        this.reader = reader;
        this.lastSequence = lastSequence;
        this.couriers = couriers;
        // Two, so that a slow disk does not hold up a timeout.
        this.watch = Executors.newScheduledThreadPool(2, task -> {
            Thread thread = new Thread(task, "lxdesk-forward");
            thread.setDaemon(true);
            return thread;
        });
    }

    /**
     * Starts from a journal.
     *
     * @param name what the targets know this journal by, which no other journal may share: 1 to 64 letters, digits and
     *     any of {@code ._-}
     */
    public static Builder builder(JournalReader journal, String name) {
        if (!name.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,63}")) {
            throw new IllegalArgumentException(
                    "a journal's name has 1 to 64 letters, digits and any of ._-, and starts with a letter or a digit");
        }
        return new Builder(journal, name, List.of(), journal.directory(), Duration.ofSeconds(30), Forwarder::log);
    }

    private static void log(String problem) {
        System.getLogger(Forwarder.class.getName()).log(System.Logger.Level.WARNING, problem);
    }

    private void start() {
        couriers.values().forEach(Courier::start);
        watch.scheduleWithFixedDelay(
                () -> couriers.values().forEach(Courier::abortIfOverdue), 100, 100, TimeUnit.MILLISECONDS);
        watch.scheduleWithFixedDelay(this::findEnd, 1, 1, TimeUnit.SECONDS);
    }

    /** Apart from the couriers, so that the lag grows while they wait. */
    private long findEnd() {
        try {
            long found = reader.lastSequence();
            lastSequence = found;
            return found;
        } catch (RuntimeException e) {
            // Each courier meets the same damage, and reports it with its place.
            return Long.MAX_VALUE;
        }
    }

    /**
     * Tries each target now, and waits until it has all that the journal held at this call, or an attempt has failed.
     *
     * @return each target's status, in the order that they were added
     */
    public List<Status> drain() throws InterruptedException {
        long end = findEnd();
        Map<String, Long> tickets = new LinkedHashMap<>();
        couriers.forEach((name, courier) -> tickets.put(name, courier.hurry()));
        List<Status> all = new ArrayList<>();
        for (Map.Entry<String, Courier> each : couriers.entrySet()) {
            Courier.Progress now = each.getValue().await(tickets.getOrDefault(each.getKey(), 0L), end);
            State failed = now.blocked() ? State.BLOCKED : State.DOWN;
            all.add(new Status(each.getKey(), now.up() ? State.UP : failed, now.delivered(), now.problem()));
        }
        return List.copyOf(all);
    }

    @Override
    public void report(MeterSink sink) {
        couriers.forEach((name, courier) -> {
            Courier.Progress now = courier.progress();
            sink.gauge(
                    "lxdesk_journal_forward_lag_records",
                    "Records in the journal after the last that the target has confirmed.",
                    (double) Math.max(0, lastSequence - now.delivered()),
                    "target",
                    name);
            sink.gauge(
                    "lxdesk_journal_forward_up",
                    "Whether the last attempt to forward to the target succeeded.",
                    now.up() ? 1 : 0,
                    "target",
                    name);
            sink.counter(
                    "lxdesk_journal_forwarded_records_total",
                    "Records that the target has confirmed.",
                    (double) now.sent(),
                    "target",
                    name);
        });
    }

    /** Gives a batch in progress two seconds, and frees the cursors. The rest goes at the next start. */
    @Override
    public void close() {
        couriers.values().forEach(Courier::stop);
        long deadline = System.nanoTime() + CLOSE_GRACE_NS;
        boolean interrupted = false;
        for (Courier courier : couriers.values()) {
            // An interrupt must not leave a cursor held.
            while (true) {
                try {
                    courier.join(deadline);
                    break;
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        }
        watch.shutdown();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** Immutable: each setter returns a new builder, and throws {@link IllegalArgumentException} for a bad value. */
    public static final class Builder {
        private final JournalReader reader;
        private final String journal;
        private final List<ForwardTarget> targets;
        private final Path cursors;
        private final Duration timeout;
        private final Consumer<String> onProblem;

        private Builder(
                JournalReader reader,
                String journal,
                List<ForwardTarget> targets,
                Path cursors,
                Duration timeout,
                Consumer<String> onProblem) {
            this.reader = reader;
            this.journal = journal;
            this.targets = targets;
            this.cursors = cursors;
            this.timeout = timeout;
            this.onProblem = onProblem;
        }

        /** Adds one. */
        public Builder target(ForwardTarget target) {
            if (targets.stream().anyMatch(other -> other.name.equals(target.name))) {
                throw new IllegalArgumentException("two targets are named " + target.name);
            }
            List<ForwardTarget> all =
                    Stream.concat(targets.stream(), Stream.of(target)).toList();
            return new Builder(reader, journal, all, cursors, timeout, onProblem);
        }

        /** Where the cursors are kept. Default: the journal's directory, the only place where retention sees them. */
        public Builder cursors(Path directory) {
            return new Builder(reader, journal, targets, directory, timeout, onProblem);
        }

        /** How long one batch may take, from connecting to its confirmation. Default: 30 seconds. */
        public Builder timeout(Duration value) {
            if (value.compareTo(Duration.ofSeconds(1)) < 0 || value.compareTo(Duration.ofHours(1)) > 0) {
                throw new IllegalArgumentException("timeout must be from 1 s to 1 hour");
            }
            return new Builder(reader, journal, targets, cursors, value, onProblem);
        }

        /**
         * Hears of each new problem and of its end, on that target's thread. Default: a warning to {@link
         * System.Logger}.
         */
        public Builder onProblem(Consumer<String> listener) {
            return new Builder(reader, journal, targets, cursors, timeout, listener);
        }

        /**
         * Takes the cursors and checks them against the journal, and so blocks. It waits for no target.
         *
         * @throws IllegalArgumentException if there is no target or no journal
         * @throws IllegalStateException if another forwarder has a cursor, or one does not match the journal
         * @throws UncheckedIOException if a cursor cannot be read or written
         */
        public Forwarder start() {
            if (targets.isEmpty()) {
                throw new IllegalArgumentException("give at least one target");
            }
            long last = reader.lastSequence();
            List<Backlog> opened = new ArrayList<>();
            Map<String, Courier> couriers = new LinkedHashMap<>();
            try {
                for (ForwardTarget target : targets) {
                    Backlog backlog = open(target);
                    opened.add(backlog);
                    Sink sink = target.opener.open(journal, timeout, warning -> tell(target + ": " + warning));
                    couriers.put(
                            target.name,
                            new Courier(target.name, target.toString(), backlog, sink, timeout, this::tell));
                }
            } catch (RuntimeException e) {
                opened.forEach(Backlog::close);
                throw e;
            }
            Forwarder forwarder = new Forwarder(reader, last, couriers);
            forwarder.start();
            return forwarder;
        }

        private Backlog open(ForwardTarget target) {
            try {
                return Backlog.open(reader, cursors, target.name);
            } catch (IOException e) {
                String why = e instanceof FileSystemException ? e.toString() : e.getMessage();
                throw new UncheckedIOException(
                        "the cursor of " + target.name + " in " + cursors + " cannot be used: " + why, e);
            }
        }

        private void tell(String problem) {
            try {
                onProblem.accept(problem);
            } catch (RuntimeException e) {
                log(problem + " (and its listener threw " + e + ")");
            }
        }
    }
}

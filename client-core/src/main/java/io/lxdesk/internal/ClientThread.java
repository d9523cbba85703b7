package io.lxdesk.internal;

import io.netty.util.concurrent.FastThreadLocalThread;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A thread of some client. It is a daemon, so a forgotten client cannot keep the JVM alive. */
final class ClientThread extends FastThreadLocalThread {
    /** Gives a thread the CPUs that this one had before it was pinned. Only this thread uses the field. */
    private @Nullable Runnable unpin;

    private ClientThread(Runnable task, String name) {
        super(task, name);
    }

    static boolean isCurrent() {
        return Thread.currentThread() instanceof ClientThread;
    }

    /** The current thread is now pinned, so the threads that it makes must undo what they inherit. */
    static void pinned(Runnable unpin) {
        ((ClientThread) Thread.currentThread()).unpin = unpin;
    }

    /** Workers start on first use, often from an I/O thread, whose CPU they must not compete for. */
    private static Runnable unpinned(Runnable task) {
        Runnable unpin = Thread.currentThread() instanceof ClientThread maker ? maker.unpin : null;
        if (unpin == null) {
            return task;
        }
        return () -> {
            unpin.run();
            task.run();
        };
    }

    /** Makes a client's threads and remembers them, so that closing can wait until they are gone. */
    static final class Registry {
        private static final long JOIN_TIMEOUT_MS = 10_000;

        private final List<Thread> threads = new CopyOnWriteArrayList<>();

        ThreadFactory factory(String role) {
            AtomicInteger count = new AtomicInteger();
            return task -> {
                Thread thread = new ClientThread(unpinned(task), "lxdesk-" + role + "-" + count.getAndIncrement());
                thread.setDaemon(true);
                threads.add(thread);
                return thread;
            };
        }

        /** Waits for them all, but not for ever, since a user's callback may be stuck on one. */
        void join(long extraMs) {
            long deadlineNs = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(JOIN_TIMEOUT_MS + extraMs);
            boolean interrupted = false;
            for (Thread thread : threads) {
                while (thread.isAlive() && deadlineNs - System.nanoTime() > 0) {
                    try {
                        TimeUnit.NANOSECONDS.timedJoin(thread, deadlineNs - System.nanoTime());
                    } catch (InterruptedException e) {
                        interrupted = true;
                    }
                }
            }
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}

package io.lxdesk.internal;

import io.lxdesk.Outcome;
import io.lxdesk.SendResult;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.concurrent.ManyToOneConcurrentArrayQueue;
import org.jspecify.annotations.Nullable;

/** Hands calls from any thread to a connection's I/O thread, without allocation, and loses none at shutdown. */
final class Outbox {
    private final ManyToOneConcurrentArrayQueue<Call> queue;
    private final AtomicBoolean scheduled = new AtomicBoolean();
    private final Calls calls;
    private final IoLoop loop;
    private final Runnable task;
    private volatile boolean shut;

    /** {@code drain} runs on the I/O thread after calls are added. */
    Outbox(Calls calls, IoLoop loop, Runnable drain) {
        // With room for every slot, an offer cannot fail.
        this.queue = new ManyToOneConcurrentArrayQueue<>(calls.table.size());
        this.calls = calls;
        this.loop = loop;
        this.task = () -> {
            scheduled.getAndSet(false);
            drain.run();
        };
    }

    /** {@link #wake} must follow. */
    void add(Call call) {
        queue.add(call);
    }

    void wake() {
        // The swap in here is a full fence: either this thread sees the shutdown, or the shutdown sees the call.
        schedule();
        if (shut) {
            refuseAll();
        }
    }

    void schedule() {
        if (!scheduled.getAndSet(true)) {
            loop.tryExecute(task);
        }
    }

    boolean isEmpty() {
        return queue.isEmpty();
    }

    /** The oldest call, for the I/O thread. */
    @Nullable
    Call peek() {
        return shut ? null : queue.peek();
    }

    /** Removes the call that {@link #peek} gave. */
    void remove() {
        queue.poll();
    }

    /** From here on the I/O thread takes nothing, and whoever adds a call refuses it. */
    void shut() {
        shut = true;
        refuseAll();
    }

    private void refuseAll() {
        for (Call call = takeAfterShutdown(); call != null; call = takeAfterShutdown()) {
            calls.fail(call, new CallReply(), Outcome.REFUSED, SendResult.CLOSED.toException());
        }
    }

    private synchronized @Nullable Call takeAfterShutdown() {
        return queue.poll();
    }
}

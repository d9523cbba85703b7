package io.lxdesk.internal;

import io.lxdesk.IdleStrategy;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoHandlerFactory;
import io.netty.channel.SingleThreadIoEventLoop;
import java.util.concurrent.ThreadFactory;
import java.util.function.IntSupplier;

/** An event loop whose thread never sleeps, so that handing it a task takes no system call. */
final class SpinningLoop extends SingleThreadIoEventLoop {
    /** From a scan that read nothing because it is Netty's turn. */
    static final int NOT_SCANNED = -1;

    private static final IoHandlerContext NEVER_BLOCK = new IoHandlerContext() {
        @Override
        public boolean canBlock() {
            return false;
        }

        @Override
        public long delayNanos(long nowNs) {
            return 0;
        }

        @Override
        public long deadlineNanos() {
            return 0;
        }
    };

    private final IdleStrategy idle;
    private final IntSupplier scan;

    /** {@code scan} reads the sockets directly, and returns how many had bytes or {@link #NOT_SCANNED}. */
    SpinningLoop(ThreadFactory threads, IoHandlerFactory handlers, IdleStrategy idle, IntSupplier scan) {
        super(null, threads, handlers);
        this.idle = idle;
        this.scan = scan;
    }

    @Override
    protected int runIo() {
        int work = scan.getAsInt();
        if (work == NOT_SCANNED) {
            work = ioHandler().run(NEVER_BLOCK);
        }
        if (work == 0 && !hasTasks()) {
            pause();
        }
        return work;
    }

    @SuppressWarnings("ThreadPriorityCheck") // Yielding is what the user asked for.
    private void pause() {
        if (idle == IdleStrategy.YIELD) {
            Thread.yield();
        } else {
            Thread.onSpinWait();
        }
    }

    @Override
    protected boolean wakesUpForTask(Runnable task) {
        return false;
    }
}

package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.net.Link;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.util.concurrent.Semaphore;

/** What one credential may make a node hold. Each has its own, so a trader cannot crowd an administrator out. */
final class Allowance {
    private static final int MAX_CONNECTIONS = 256;
    private static final int MAX_BYTES = 64 << 20;
    /** Charged for each frame on top of its body, so that their number is bounded too. */
    private static final int OVERHEAD = 16 << 10;

    private final Semaphore connections = new Semaphore(MAX_CONNECTIONS);
    private final Semaphore bytes = new Semaphore(MAX_BYTES);

    void admit(Link link) {
        if (!connections.tryAcquire()) {
            throw new Refusal(
                    ErrorCode.BACK_PRESSURE, "this login has " + MAX_CONNECTIONS + " connections, which is the limit");
        }
        link.closed.thenRun(connections::release);
    }

    /** Whether there is room to keep the frame until it is given back. */
    boolean take(Frame frame) {
        return bytes.tryAcquire(OVERHEAD + frame.body().length);
    }

    void giveBack(Frame frame) {
        bytes.release(OVERHEAD + frame.body().length);
    }
}

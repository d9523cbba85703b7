package io.lxdesk.threshold.internal.node;

import io.lxdesk.ErrorCode;
import io.lxdesk.threshold.internal.protocol.Presignature;
import io.lxdesk.threshold.internal.rpc.Refusal;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** One connection's presignatures. They are in memory only, and end with the connection. Any thread may call it. */
final class PresignaturePool {
    private static final int MAX_READY = 16_384;
    private static final int MAX_USED = 1024;

    private final Map<ByteBuffer, Presignature> ready = Recent.map(MAX_READY, Presignature::destroy);

    /** Kept for their answers, which a retry gets again. */
    private final Map<ByteBuffer, Presignature> used = Recent.map(MAX_USED, Presignature::destroy);

    private boolean closed;

    synchronized void add(Presignature presignature) {
        ready.put(ByteBuffer.wrap(presignature.id()), presignature);
        if (closed) {
            close();
        }
    }

    synchronized Presignature take(byte[] id) {
        ByteBuffer key = ByteBuffer.wrap(id);
        Presignature found = ready.containsKey(key) ? ready.remove(key) : used.get(key);
        if (found == null) {
            throw new Refusal(ErrorCode.SIGNING_FAILED, "it no longer has that presignature");
        }
        used.put(key, found);
        return found;
    }

    synchronized void destroyIf(Predicate<Presignature.Use> stale) {
        for (Map<ByteBuffer, Presignature> map : List.of(ready, used)) {
            map.values().removeIf(presignature -> {
                boolean remove = stale.test(presignature.use);
                if (remove) {
                    presignature.destroy();
                }
                return remove;
            });
        }
    }

    synchronized int size() {
        return ready.size();
    }

    synchronized void close() {
        closed = true;
        destroyIf(use -> true);
    }
}

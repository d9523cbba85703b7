package io.lxdesk.spi;

import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Where the client records what it does. Many threads call it at once, I/O threads among them, and some under the
 * tracker's lock, so a sink must never call that client.
 */
@FunctionalInterface
public interface AuditSink {
    /**
     * Records the event before returning, without waiting for a device or a network. The event is reused afterwards.
     * If this throws, no new order is sent; cancels and queries still are.
     */
    void append(AuditEvent event);

    /**
     * Encodes an event's fields ahead of time, so that a pre-signed order's record is quick to write. The client keeps
     * the bytes, and either erases them or hands them back in {@link AuditEvent#prepared()}. The sink keeps no copy.
     *
     * @return null, as by default, if this sink wants every event whole
     */
    default byte @Nullable [] prepare(AuditEvent event) {
        return null;
    }

    /**
     * Hands back what was recorded, oldest first, each with its time in Unix milliseconds. A connecting client calls it
     * once, on the connecting thread, to find the orders that it left unfinished. If this throws, the client does not
     * connect. It may leave out the records that {@link Unfinished} does not need. By default nothing is handed back.
     */
    default void replay(ObjLongConsumer<AuditEvent> reader) {}
}

package io.lxdesk.spi;

import org.jspecify.annotations.Nullable;

/** Where the client records what it does. Many threads call it at once, I/O threads among them. */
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
}

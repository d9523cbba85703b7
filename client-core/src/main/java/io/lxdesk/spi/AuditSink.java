package io.lxdesk.spi;

/** Where the client records what it does. Many threads call it at once, I/O threads among them. */
@FunctionalInterface
public interface AuditSink {
    /**
     * Records the event before returning, without waiting for a device or a network. The event is reused afterwards.
     * If this throws, no new order is sent; cancels and queries still are.
     */
    void append(AuditEvent event);
}

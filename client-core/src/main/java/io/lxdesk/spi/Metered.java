package io.lxdesk.spi;

/**
 * Something that reports its current readings. The {@code metrics} module turns them into Prometheus series. Any thread
 * may call it, several at once, and also after it is closed.
 */
@FunctionalInterface
public interface Metered {
    /**
     * Gives the sink each series once, before it returns. It must not wait for a disk, a database or a network, nor
     * hold a lock that orders take for more than constant time, nor call the sink under such a lock.
     */
    void report(MeterSink sink);
}

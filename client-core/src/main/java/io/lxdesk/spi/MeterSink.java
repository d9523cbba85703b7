package io.lxdesk.spi;

/**
 * Takes the readings of a {@link Metered}. Only the thread that runs {@link Metered#report} may call it, during that
 * call.
 *
 * <p>A name is whole and follows Prometheus's conventions, as in {@code lxdesk_journal_free_bytes}. The help is one
 * sentence. Labels are names and values in turn, as in {@code "target", "s3"}; {@code source} is taken. A value comes
 * from a small set, and is never a secret, an order's id or free text.
 */
public interface MeterSink {
    /** A count that never falls. Its name ends in {@code _total}. */
    void counter(String name, String help, double value, String... labels);

    default void counter(String name, String help, long value, String... labels) {
        counter(name, help, (double) value, labels);
    }

    void gauge(String name, String help, double value, String... labels);

    default void gauge(String name, String help, long value, String... labels) {
        gauge(name, help, (double) value, labels);
    }

    /** Its name ends in {@code _seconds}. */
    void histogram(String name, String help, LatencyBuckets latencies, String... labels);
}

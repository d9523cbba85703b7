package io.lxdesk;

/**
 * The client's counters and latencies since it was made. Immutable; any thread may use one. The client implements
 * this; later releases may add methods.
 */
public interface Metrics {
    long messagesSent();

    long messagesReceived();

    /** Bytes with their framing, before TLS. */
    long bytesSent();

    long bytesReceived();

    /** Connections that became ready again after a loss. */
    long reconnections();

    long timeouts();

    /** Replies that no request was waiting for: late or repeated. */
    long lateReplies();

    /** Errors passed to {@link ConnectionListener#onError}, and exceptions thrown by listeners. */
    long errors();

    /** Orders placed or fired that ended this way. */
    long orders(Outcome outcome);

    /** From the hand-over of a request to its connection until its reply is read. */
    Latency roundTrip();

    /** From asking the wallet until it answers, once for each batch. */
    Latency signing();

    /** All of this in the Prometheus text exposition format. */
    String toPrometheus();

    /** A summary of a histogram that keeps three significant digits. */
    record Latency(long count, long p50Ns, long p99Ns, long p999Ns, long maxNs) {}
}

package io.lxdesk;

/**
 * The client's counters and latencies since it was made, or last reset. Immutable; any thread may use one. The client
 * implements this; later releases may add methods.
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

    /** Fills reported. */
    long fills();

    /** Orders that are not finished now, in any state. */
    int openOrders();

    /** Those of them that are {@link OrderState#UNKNOWN}. */
    int unknownOrders();

    /** Requests refused by the rate budget, or rejected by the venue's. */
    long rateLimited();

    /** Times that a book's or a trade stream's sequence skipped. */
    long sequenceGaps();

    /** Times that a book failed its checksum, or held a level that could not be applied. */
    long badBooks();

    /** From the hand-over of a request to its connection until its reply is read. */
    Latency roundTrip();

    /** From asking the wallet until it answers, once for each batch. */
    Latency signing();

    /** A summary of a histogram that keeps three significant digits. */
    record Latency(long count, long p50Ns, long p99Ns, long p999Ns, long maxNs) {}
}

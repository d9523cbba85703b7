package io.lxdesk;

/** How a request ended, and so whether it is safe to send again. */
public enum Outcome {
    /** The venue executed it. */
    ACCEPTED,
    /** The venue answered that it did not execute it. It is safe to send again. */
    REJECTED,
    /** It was never sent. It is safe to send again. */
    REFUSED,
    /** It may have been executed. Do not send it again: the client finds out, and tells its order listeners. */
    UNKNOWN
}

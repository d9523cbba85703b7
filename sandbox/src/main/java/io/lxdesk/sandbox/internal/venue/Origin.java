package io.lxdesk.sandbox.internal.venue;

/** How an order arrived: the number of its socket, and its nonce, which is empty if it was not signed. */
public record Origin(int connection, String nonce) {
    static final Origin HOUSE = new Origin(0, "");
}

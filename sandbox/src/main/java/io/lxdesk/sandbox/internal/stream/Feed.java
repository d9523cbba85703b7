package io.lxdesk.sandbox.internal.stream;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What LX calls a channel. */
public enum Feed {
    ORDERBOOK,
    TRADES,
    ORDERS;

    public static Optional<Feed> named(String name) {
        return Arrays.stream(values()).filter(feed -> feed.label().equals(name)).findFirst();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}

package io.lxdesk.bench;

import io.lxdesk.Order;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import java.io.IOException;

/** A client that can place the benchmark's order. */
interface Contender extends AutoCloseable {
    Order ORDER = Order.limit("BTC-USD", Side.BUY, "100.25", "0.001").withTimeInForce(TimeInForce.IOC);

    /** Sends the order, and runs {@code acknowledged} once the reply is parsed and matched, on whatever thread. */
    void send(Runnable acknowledged);

    /** Whether replies arrive only inside {@link #poll}. */
    default boolean isPolled() {
        return false;
    }

    default void poll() {}

    @Override
    void close() throws IOException;
}

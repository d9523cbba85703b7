package io.lxdesk.internal;

import io.lxdesk.ConnectionInfo;
import io.lxdesk.PoolStatus;
import io.lxdesk.spi.MeterSink;
import java.net.URI;
import java.util.Locale;

/** Gives a client's readings to a sink. Any thread may call it, and it takes none of the order path's locks. */
final class ClientReport {
    private ClientReport() {}

    static void give(Parts parts, PoolStatus pool, MeterSink sink) {
        parts.meters.report(sink);
        // Each is one int, read without the table's lock, so it may be a moment old.
        sink.gauge("lxdesk_orders_open", "Orders that are not finished.", parts.table.open());
        sink.gauge("lxdesk_orders_unknown", "Orders that may or may not be live.", parts.table.unknown.size());
        sink.gauge("lxdesk_requests_pending", "Requests taken and not yet ended.", pool.pendingRequests());
        sink.gauge("lxdesk_connections_ready", "Connections that take requests.", pool.active());
        pool.connections().forEach(connection -> give(connection, sink));
    }

    private static void give(ConnectionInfo connection, MeterSink sink) {
        String number = Integer.toString(connection.number());
        URI url = connection.endpoint();
        // A path may hold a token.
        String endpoint = Endpoints.isSocketFile(url) ? url.toString() : url.getScheme() + "://" + url.getAuthority();
        for (ConnectionInfo.State state : ConnectionInfo.State.values()) {
            String name = state.name().toLowerCase(Locale.ROOT);
            String[] labels = {"connection", number, "endpoint", endpoint, "state", name};
            sink.gauge(
                    "lxdesk_connection_state",
                    "1 for the state that the connection is in.",
                    connection.state() == state ? 1 : 0,
                    labels);
        }
        String[] labels = {"connection", number, "endpoint", endpoint};
        sink.gauge(
                "lxdesk_connection_latency_seconds",
                "A moving average of the connection's round trips.",
                connection.latency().toNanos() / 1e9,
                labels);
    }
}

package io.lxdesk;

import java.util.List;

/**
 * The pool at one moment. Immutable; any thread may use one.
 *
 * @param pendingRequests requests taken and not yet ended, those waiting for approval or a signature included
 * @param socketApi what the sockets really run on: {@code nio}, {@code epoll} or {@code io_uring}
 */
public record PoolStatus(List<ConnectionInfo> connections, int pendingRequests, Routing routing, String socketApi) {
    public PoolStatus {
        connections = List.copyOf(connections);
    }

    /** How many connections are ready for requests. */
    public int active() {
        return (int) connections.stream()
                .filter(c -> c.state() == ConnectionInfo.State.READY)
                .count();
    }
}

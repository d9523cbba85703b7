package io.lxdesk;

/** How the client picks a connection for each request. Connections that are down or backed up are passed over. */
public enum Routing {
    /** Each connection in turn. */
    ROUND_ROBIN,
    /** The connection with the lowest moving average of request and ping round trips. */
    LOWEST_LATENCY,
    /** The same connection for a symbol while that connection is up, so that its requests stay in order. */
    SYMBOL_AFFINITY
}

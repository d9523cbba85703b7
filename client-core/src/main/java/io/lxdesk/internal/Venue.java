package io.lxdesk.internal;

import io.lxdesk.signing.OrderScheme;
import io.lxdesk.spi.Dialect;
import io.lxdesk.spi.Transport;
import java.net.URI;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the venue is reached, worked out from the settings in one place.
 *
 * @param scheme null if orders go unsigned
 * @param slots the endpoint of each connection in the pool
 */
record Venue(Transport transport, Dialect dialect, @Nullable OrderScheme scheme, List<URI> slots) {
    private static final int DEFAULT_POOL_SIZE = 4;

    /** Throws {@link IllegalArgumentException} for settings that contradict each other. */
    static Venue of(Settings settings) {
        if (settings.endpoints.isEmpty()) {
            throw new IllegalArgumentException("endpoint is not set");
        }
        if (settings.callerDriven && settings.ioThreads > 1) {
            throw new IllegalArgumentException("ioThreads must be 1 with callerDriven");
        }
        Transport transport = settings.transport != null ? settings.transport : find(settings.endpoints.get(0));
        for (URI endpoint : settings.endpoints) {
            if (!transport.serves(Endpoints.scheme(endpoint))) {
                throw new IllegalArgumentException(
                        "endpoint " + Endpoints.withoutQuery(endpoint) + " needs another transport than this client's");
            }
        }
        Dialect dialect = settings.dialect != null ? settings.dialect : transport.defaultDialect();
        return new Venue(
                transport, dialect, settings.wallet == null ? null : dialect.orderScheme(), slots(settings, dialect));
    }

    private static Transport find(URI endpoint) {
        String scheme = Endpoints.scheme(endpoint);
        for (Transport transport : ServiceLoader.load(Transport.class, Transport.class.getClassLoader())) {
            if (transport.serves(scheme)) {
                return transport;
            }
        }
        throw new IllegalArgumentException("endpoint: no transport on the class path serves " + scheme
                + "://; transport-ws serves ws:// and wss://");
    }

    private static List<URI> slots(Settings settings, Dialect dialect) {
        int endpoints = settings.endpoints.size();
        int limit = dialect.maxConnections(settings.credentials != null);
        int wanted = endpoints * (settings.poolSize == null ? 1 : settings.poolSize);
        if (wanted > limit) {
            throw new IllegalArgumentException("poolSize times the number of endpoints is " + wanted + ", but dialect "
                    + dialect.name() + " allows " + limit + " connections");
        }
        int total = settings.poolSize == null ? Math.min(limit, endpoints * DEFAULT_POOL_SIZE) : wanted;
        return IntStream.range(0, total)
                .mapToObj(i -> settings.endpoints.get(i % endpoints))
                .toList();
    }
}

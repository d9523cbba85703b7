package io.lxdesk.cli;

import io.lxdesk.metrics.LxCollector;
import io.lxdesk.metrics.MetricsServer;
import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.spi.Metered;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code metrics} of a desk: where a command that trades serves them. */
record MetricsBlock(InetSocketAddress listen) {
    static MetricsBlock read(YamlNode node) {
        return new MetricsBlock(node.mapping("listen")
                .optional("listen")
                .map(listen -> listen.as(Values::address))
                .orElse(MetricsServer.DEFAULT_ADDRESS));
    }

    /** Serves those of the parts that are {@link Metered}. An address that cannot be used stops nothing. */
    void serve(Stream<? extends @Nullable Object> parts, Console console, Consumer<Runnable> closers) {
        Metered[] metered = parts.filter(Metered.class::isInstance).toArray(Metered[]::new);
        try {
            MetricsServer server = MetricsServer.start(new LxCollector().add(metered), listen);
            closers.accept(server::close);
            String host = listen.getHostString();
            console.progress("Metrics are at http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                    + server.port() + "/metrics");
        } catch (UncheckedIOException e) {
            console.progress("warning: " + e.getMessage() + "; going on without them");
        }
    }
}

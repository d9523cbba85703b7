package io.lxdesk.cli;

import io.lxdesk.audit.forward.Forwarder;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.metrics.MetricsServer;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code audit forward}. */
@Command(name = "forward", description = "Sends the journal to syslog and PostgreSQL targets, until it is stopped.")
final class ForwardCommand extends Action {
    @Option(names = "--config", required = true, paramLabel = "FILE", description = "A desk.yaml or a node.yaml.")
    Path config = Path.of("");

    @Option(names = "--once", description = "Sends what is there, and exits. Exits with 3 if a target is down.")
    boolean once;

    @Option(names = "--metrics", paramLabel = "HOST:PORT", description = "Serves /metrics there.")
    @Nullable
    String metrics;

    @Override
    public Integer call() throws InterruptedException {
        String given = metrics;
        InetSocketAddress address = given == null ? null : Words.at("--metrics", () -> Values.address(given));
        Forwarder.Builder builder = ForwardBlock.load(config, console).onProblem(console::progress);
        LxCollector collector = new LxCollector();
        // The port first, so that nothing has been sent if it is taken.
        try (MetricsServer server = address == null ? null : MetricsServer.start(collector, address);
                Forwarder forwarder = start(builder)) {
            collector.add(forwarder);
            if (once) {
                return report(forwarder.drain());
            }
            console.result("forwarding" + (server == null ? "" : ", with /metrics on port " + server.port()));
            runUntilStopped(forwarder);
            return Exit.DONE;
        }
    }

    private static Forwarder start(Forwarder.Builder builder) {
        try {
            return builder.start();
        } catch (IllegalStateException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private int report(List<Forwarder.Status> all) {
        for (Forwarder.Status status : all) {
            console.result(status.target() + ": " + status.state().name().toLowerCase(Locale.ROOT) + ", "
                    + (status.delivered() == 0 ? "nothing delivered" : "delivered up to record " + status.delivered()));
        }
        if (all.stream().anyMatch(status -> status.state() == Forwarder.State.BLOCKED)) {
            return Exit.FAILED;
        }
        return all.stream().allMatch(status -> status.state() == Forwarder.State.UP) ? Exit.DONE : Exit.NO_CONNECTION;
    }

    private static void runUntilStopped(Forwarder forwarder) {
        // So that a signal lets a batch finish, which would otherwise be sent twice.
        Thread hook = new Thread(forwarder::close, "lxdesk-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Runtime.getRuntime().removeShutdownHook(hook);
        }
    }
}

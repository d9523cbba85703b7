package io.lxdesk.cli;

import io.lxdesk.audit.Journal;
import io.lxdesk.metrics.LxCollector;
import io.lxdesk.metrics.MetricsServer;
import io.lxdesk.policy.PolicyGate;
import io.lxdesk.threshold.ShareStore;
import io.lxdesk.threshold.SignerNode;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code signer}, which runs a node. {@link SignerUpkeep} has its subcommands. */
@Command(
        name = "signer",
        description = "Runs one signer node until it is stopped, or looks after its shares.",
        subcommands = {
            SignerUpkeep.Init.class,
            SignerUpkeep.Rotate.class,
            SignerUpkeep.NewRecoveryKey.class,
            SignerUpkeep.Backup.class,
            SignerUpkeep.Restore.class
        })
final class SignerCommand extends Action {
    @Option(names = "--config", paramLabel = "FILE", description = "The node's node.yaml.")
    @Nullable
    Path config;

    @Override
    public Integer call() throws IOException {
        if (config == null) {
            throw new IllegalArgumentException("give --config FILE, the node's node.yaml");
        }
        NodeFile file = new NodeFile(config, console);
        Optional<InetSocketAddress> address = file.monitor();
        CompletableFuture<Void> stop = new CompletableFuture<>();
        CompletableFuture<Void> stopped = new CompletableFuture<>();
        try (ShareStore store = ShareStore.open(file.shares(), file.protection());
                Journal journal = file.audit().open();
                PolicyGate gate = file.gate(journal);
                SignerNode node = file.builder(store, gate, journal).start();
                MetricsServer monitor = address.map(
                                at -> MetricsServer.start(new LxCollector().add(node, gate, journal), at, node::fault))
                        .orElse(null)) {
            // So that a signal lets the journal be forced to disk.
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(
                            () -> {
                                stop.complete(null);
                                stopped.join();
                            },
                            "lxdesk-stop"));

            console.result("node " + node.id() + " is ready"
                    + (monitor != null ? ", with /health and /metrics on port " + monitor.port() : ""));
            stop.join();
        } finally {
            stopped.complete(null);
        }
        return Exit.DONE;
    }
}

package io.lxdesk.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.lxdesk.audit.Journal;
import io.lxdesk.spi.AuditField;
import io.lxdesk.threshold.ShareStore;
import io.lxdesk.threshold.SignerNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A cluster that {@code cluster init} set up, whose nodes run as processes that a test can kill. */
final class NodeProcesses implements AutoCloseable {
    static final int HALTED = 99;

    private final Path home;
    private final Map<Integer, Process> running = new HashMap<>();

    NodeProcesses(Path home) {
        this.home = home;
    }

    Path config(int id) {
        return home.resolve("node-" + id + "/node.yaml");
    }

    /** Starts the real command, and returns when each says that it is ready. */
    void start(int... ids) throws IOException {
        for (int id : ids) {
            launch(id, Main.class, "signer", "--config", config(id).toString());
        }
        for (int id : ids) {
            awaitReady(id);
        }
    }

    /** Starts a node that dies, with no chance to clean up, as it comes to record this step. */
    void startDoomed(int id, String step) throws IOException {
        launch(id, Doomed.class, config(id).toString(), step);
        awaitReady(id);
    }

    private void launch(int id, Class<?> main, String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "@"
                        + Path.of(
                                System.getProperty("lxdesk.root"),
                                "audit/src/main/resources/io/lxdesk/audit/jvm.options"),
                "-XX:+UseSerialGC",
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(args));
        running.put(
                id, new ProcessBuilder(command).redirectError(log(id).toFile()).start());
    }

    private Path log(int id) {
        return home.resolve("node-" + id + ".log");
    }

    private void awaitReady(int id) throws IOException {
        String line = running.get(id).inputReader().readLine();
        assertThat(line).as(Files.readString(log(id))).startsWith("node " + id + " is ready");
    }

    /** SIGKILL. */
    void kill(int id) {
        running.remove(id).destroyForcibly().onExit().join();
    }

    /** SIGTERM. */
    void stop(int id) {
        running.get(id).destroy();
        awaitExit(id);
    }

    int awaitExit(int id) {
        running.get(id).onExit().orTimeout(2, TimeUnit.MINUTES).join();
        return running.remove(id).exitValue();
    }

    @Override
    public void close() {
        List.copyOf(running.keySet()).forEach(this::kill);
    }

    static final class Doomed {
        public static void main(String[] args) throws Exception {
            Console console = new Console(new PrintWriter(System.out), new PrintWriter(System.err), Map.of());
            NodeFile file = new NodeFile(Path.of(args[0]), console);
            Journal journal = file.audit().open();
            SignerNode node = file.builder(
                            ShareStore.open(file.shares(), file.protection()), file.gate(event -> {}), event -> {
                                if (args[1].contentEquals(event.text(AuditField.STATUS))) {
                                    Runtime.getRuntime().halt(HALTED);
                                }
                                journal.append(event);
                            })
                    .start();
            console.result("node " + node.id() + " is ready");
            System.in.readAllBytes();
        }
    }
}

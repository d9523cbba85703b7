package io.lxdesk.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.lxdesk.spi.OwnerOnly;
import io.lxdesk.threshold.ShareStore;
import io.lxdesk.threshold.SignerLogin;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code cluster}: the files that nodes and their clients start from. */
@Command(
        name = "cluster",
        description = "Sets up signer nodes and their clients.",
        subcommands = {ClusterCommand.Init.class, ClusterCommand.Login.class})
final class ClusterCommand {
    private static String randomSecret() {
        byte[] bytes = new byte[32];
        new SecureRandom().nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    @Command(name = "init", description = "Writes the identities and settings of a cluster on this machine.")
    static final class Init extends Action {
        private static final int MAX_NODES = 99;
        private static final int MONITOR_OFFSET = 100;

        @Parameters(paramLabel = "DIR", description = "A new or empty directory.")
        Path directory = Path.of("");

        @Option(names = "--nodes", paramLabel = "N", description = "Default: 3.")
        int nodes = 3;

        @Option(
                names = "--port",
                paramLabel = "N",
                description = "The first node's port, or 0 for any that are free. Default: 7401.")
        int port = 7401;

        @Override
        public Integer call() throws IOException {
            if (nodes < 2 || nodes > MAX_NODES || port < 0 || port > 0xFFFF - MONITOR_OFFSET - nodes) {
                throw new IllegalArgumentException(
                        "--nodes must be from 2 to " + MAX_NODES + ", and --port must leave room for them all");
            }
            createEmptyDirectory();
            String settings = InitCommand.template("node.yaml")
                    .replace("{trader}", addClient("trader"))
                    .replace("{admin}", addClient("admin"));
            List<Integer> ports = ports();
            StringBuilder cluster = new StringBuilder("version: 1\nnodes:\n");
            for (int id = 1; id <= nodes; id++) {
                String identity = addNode(
                        id,
                        settings.replace("{port}", ports.get(id - 1).toString())
                                .replace(
                                        "{monitorPort}",
                                        ports.get(nodes + id - 1).toString()));
                cluster.append("  - {id: " + id + ", address: \"127.0.0.1:" + ports.get(id - 1) + "\", identity: \""
                        + identity + "\"}\n");
            }
            Files.writeString(directory.resolve("cluster.yaml"), cluster);
            console.result("wrote " + Words.count(nodes, "node") + ", admin.yaml and trader.yaml in " + directory);
            console.progress("Every node's secrets are in that one directory, so this is for "
                    + "development. Next, each in its own terminal:");
            for (int id = 1; id <= nodes; id++) {
                console.progress("  ./lxdesk signer --config "
                        + Words.quoted(directory.resolve("node-" + id).resolve("node.yaml")));
            }
            console.progress("  ./lxdesk keys generate --config " + Words.quoted(directory.resolve("admin.yaml")));
            return Exit.DONE;
        }

        private void createEmptyDirectory() throws IOException {
            if (!Files.isDirectory(directory)) {
                Files.createDirectories(directory);
            }
            try (Stream<Path> files = Files.list(directory)) {
                if (files.findAny().isPresent()) {
                    throw new IllegalArgumentException(directory + ": not empty, so nothing was written");
                }
            }
        }

        /** The nodes' ports, and then their monitors'. */
        private List<Integer> ports() throws IOException {
            if (port != 0) {
                return IntStream.range(0, 2 * nodes)
                        .mapToObj(i -> port + i % nodes + i / nodes * MONITOR_OFFSET)
                        .toList();
            }
            List<ServerSocket> held = new ArrayList<>();
            try {
                while (held.size() < 2 * nodes) {
                    held.add(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
                }
                return held.stream().map(ServerSocket::getLocalPort).toList();
            } finally {
                for (ServerSocket socket : held) {
                    socket.close();
                }
            }
        }

        private String addClient(String name) throws IOException {
            SignerLogin login = SignerLogin.generate();
            login.saveUnencrypted(directory.resolve(name + ".pem"));
            Files.writeString(
                    directory.resolve(name + ".yaml"),
                    "version: 1\ncluster: cluster.yaml\nidentityFile: " + name + ".pem\n");
            return login.credential();
        }

        private String addNode(int id, String settings) throws IOException {
            Path home = Files.createDirectory(directory.resolve("node-" + id));
            OwnerOnly.create(home.resolve("passphrase"), (randomSecret() + "\n").getBytes(UTF_8));
            Files.writeString(home.resolve("policy.yaml"), InitCommand.template("node-policy.yaml"));
            NodeFile node = new NodeFile(Files.writeString(home.resolve("node.yaml"), settings), console);
            try (ShareStore store = ShareStore.create(node.shares(), node.protection())) {
                return store.identity();
            }
        }
    }

    @Command(name = "login", description = "Makes a client's login, and prints the credential for the nodes to list.")
    static final class Login extends Action {
        @Parameters(arity = "0..1", paramLabel = "FILE.pem", description = "A new file for the client's identity.")
        @Nullable
        Path file;

        @Option(
                names = "--api-key-env",
                paramLabel = "NAME",
                description = "Instead, hashes the API key in this environment variable.")
        @Nullable
        String variable;

        @Override
        public Integer call() throws IOException {
            SignerLogin login;
            if (file != null && variable == null) {
                login = SignerLogin.generate();
                login.saveUnencrypted(file);
            } else if (file == null && variable != null) {
                login = SignerLogin.apiKey(console.variable(variable)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "--api-key-env: expected the name of an environment variable that is set")));
            } else {
                throw new IllegalArgumentException("give either FILE.pem or --api-key-env");
            }
            console.result(login.credential());
            return Exit.DONE;
        }
    }
}

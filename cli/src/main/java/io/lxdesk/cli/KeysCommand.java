package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.signing.Address;
import io.lxdesk.threshold.Cluster;
import io.lxdesk.threshold.KeyInfo;
import io.lxdesk.threshold.KeyScheme;
import io.lxdesk.threshold.Signers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code keys}: the ceremonies, and what the nodes hold. */
@Command(
        name = "keys",
        description = "Makes, lists, refreshes and reshares threshold keys.",
        subcommands = {
            KeysCommand.Generate.class,
            KeysCommand.ListKeys.class,
            KeysCommand.Show.class,
            KeysCommand.Refresh.class,
            KeysCommand.Reshare.class
        })
final class KeysCommand {
    /** A subcommand that talks to the nodes. */
    abstract static class OnCluster extends Action {
        @Option(
                names = "--config",
                required = true,
                paramLabel = "FILE",
                description = "The cluster and a login, such as admin.yaml.")
        Path config = Path.of("");

        @Option(names = "--json", description = "Prints the result as JSON.")
        boolean json;

        abstract void run(Signers signers, Cluster cluster);

        @Override
        public final Integer call() {
            SignersFile file = SignersFile.load(config, console);
            try (Signers signers = file.builder().build()) {
                run(signers, file.cluster());
            }
            return Exit.DONE;
        }

        final void print(KeyInfo key) {
            if (json) {
                console.json(toJson(key));
                return;
            }
            console.result(key.id() + ": " + Words.of(key.scheme()) + ", " + key.threshold() + " of nodes "
                    + key.parties() + ", epoch " + key.epoch());
            console.result(
                    "  " + key.address().map(address -> "address " + address).orElse("public key " + key.publicKey()));
            for (KeyInfo.Holder holder : key.holders()) {
                console.result("  node " + holder.node() + ": "
                        + Words.of(holder.state()).replace('_', ' ')
                        + (holder.banned().isEmpty() ? "" : ", has banned " + holder.banned()));
            }
        }
    }

    private static ObjectNode toJson(KeyInfo key) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("id", key.id())
                .put("scheme", Words.of(key.scheme()))
                .put("epoch", key.epoch())
                .put("threshold", key.threshold())
                .put("publicKey", key.publicKey())
                .put("address", key.address().map(Address::toString).orElse(null));
        key.parties().forEach(json.putArray("parties")::add);
        ArrayNode holders = json.putArray("holders");
        key.holders()
                .forEach(holder -> holder.banned()
                        .forEach(holders.addObject()
                                .put("node", holder.node())
                                .put("state", Words.of(holder.state()))
                                .putArray("banned")::add));
        return json;
    }

    @Command(name = "generate", description = "Makes a key that exists only as the nodes' shares.")
    static final class Generate extends OnCluster {
        @Option(names = "--scheme", description = "ecdsa (the default), ed25519 or bip340.")
        String scheme = "ecdsa";

        @Option(
                names = "--threshold",
                paramLabel = "T",
                description = "How many nodes it takes to sign. Default: a majority.")
        @Nullable
        Integer threshold;

        @Option(names = "--nodes", split = ",", paramLabel = "ID", description = "Default: all.")
        @Nullable
        List<Integer> nodes;

        @Override
        void run(Signers signers, Cluster cluster) {
            KeyScheme chosen = Words.at("--scheme", () -> Words.parse(KeyScheme.class, scheme));
            List<Integer> parties = nodes == null ? cluster.ids() : nodes;
            print(signers.generate(
                    chosen, threshold == null ? parties.size() / 2 + 1 : threshold, parties, console::progress));
        }
    }

    @Command(name = "list", description = "Lists the keys, and what each node has of them.")
    static final class ListKeys extends OnCluster {
        @Override
        void run(Signers signers, Cluster cluster) {
            List<KeyInfo> keys = signers.keys();
            if (json) {
                console.json(JsonNodeFactory.instance
                        .arrayNode()
                        .addAll(keys.stream().map(KeysCommand::toJson).toList()));
            } else {
                keys.forEach(this::print);
                console.progress(Words.count(keys.size(), "key") + " on the nodes that answered.");
            }
        }
    }

    @Command(name = "address", description = "Prints the address of an ECDSA key, or of one of its children.")
    static final class Show extends OnCluster {
        @Parameters(paramLabel = "KEY")
        String keyId = "";

        @Option(names = "--path", description = "Non-hardened steps, such as m/0/1. Default: m.")
        String path = "m";

        @Override
        void run(Signers signers, Cluster cluster) {
            String address = signers.wallet(keyId, path, 0).address().toString();
            if (json) {
                console.json(JsonNodeFactory.instance.objectNode().put("address", address));
            } else {
                console.result(address);
            }
        }
    }

    @Command(
            name = "refresh",
            description = "Gives the same nodes new shares. It lifts bans, and lets restored nodes sign.")
    static final class Refresh extends OnCluster {
        @Parameters(paramLabel = "KEY")
        String keyId = "";

        @Override
        void run(Signers signers, Cluster cluster) {
            print(signers.refresh(keyId, console::progress));
            console.progress(OLD_BACKUPS);
        }
    }

    @Command(name = "reshare", description = "Moves a key to other nodes or another threshold, under the same address.")
    static final class Reshare extends OnCluster {
        @Parameters(paramLabel = "KEY")
        String keyId = "";

        @Option(names = "--threshold", required = true, paramLabel = "T")
        int threshold;

        @Option(names = "--nodes", required = true, split = ",", paramLabel = "ID")
        List<Integer> nodes = new ArrayList<>();

        @Override
        void run(Signers signers, Cluster cluster) {
            print(signers.reshare(keyId, threshold, nodes, console::progress));
            console.progress(OLD_BACKUPS);
        }
    }

    private static final String OLD_BACKUPS =
            "Back the nodes up again, then destroy older backups: a threshold of those is still the key.";
}

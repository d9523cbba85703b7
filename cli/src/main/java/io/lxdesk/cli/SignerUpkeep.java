package io.lxdesk.cli;

import io.lxdesk.policy.internal.input.TextFile;
import io.lxdesk.threshold.KeyProtection;
import io.lxdesk.threshold.RecoveryKey;
import io.lxdesk.threshold.ShareStore;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands of {@code signer}, which work on a node's stored shares. */
final class SignerUpkeep {
    private SignerUpkeep() {}

    /** A subcommand about one node. */
    abstract static class OnNode extends Action {
        @Option(names = "--config", required = true, paramLabel = "FILE", description = "The node's node.yaml.")
        Path config = Path.of("");

        NodeFile node() {
            return new NodeFile(config, console);
        }
    }

    @Command(name = "init", description = "Makes a new node's store, and prints its identity for the cluster files.")
    static final class Init extends OnNode {
        @Override
        public Integer call() throws IOException {
            NodeFile node = node();
            try (ShareStore store = ShareStore.create(node.shares(), node.protection())) {
                console.result(store.identity());
            }
            return Exit.DONE;
        }
    }

    @Command(name = "rotate", description = "Encrypts a stopped node's shares under a new data key.")
    static final class Rotate extends OnNode {
        @Option(
                names = "--from",
                paramLabel = "FILE",
                description = "A node.yaml with the old protection, if it is changing.")
        @Nullable
        Path from;

        @Override
        public Integer call() throws IOException {
            NodeFile node = node();
            KeyProtection next = node.protection();
            try (ShareStore store =
                    ShareStore.open(node.shares(), (from == null ? node : new NodeFile(from, console)).protection())) {
                store.rotate(next);
            }
            console.result("rotated " + node.shares());
            return Exit.DONE;
        }
    }

    @Command(name = "recovery-key", description = "Writes NAME.key, to be kept offline, and NAME.pub, to back up to.")
    static final class NewRecoveryKey extends Action {
        @Parameters(paramLabel = "NAME")
        Path name = Path.of("");

        @Override
        public Integer call() throws IOException {
            Path secret = Path.of(name + ".key");
            Path published = Path.of(name + ".pub");
            if (Files.exists(published)) {
                throw new FileAlreadyExistsException(published.toString());
            }
            RecoveryKey key = RecoveryKey.generate();
            key.saveUnencrypted(secret);
            Files.writeString(published, key.publicKey() + "\n", StandardOpenOption.CREATE_NEW);
            console.result("wrote " + secret + ", which is not encrypted, and " + published);
            return Exit.DONE;
        }
    }

    @Command(name = "backup", description = "Writes the node's identity and shares, encrypted to a recovery key.")
    static final class Backup extends OnNode {
        private static final int MAX_KEY_FILE = 1 << 16;

        @Parameters(paramLabel = "FILE", description = "A new file.")
        Path file = Path.of("");

        @Option(names = "--to", required = true, paramLabel = "RECOVERY.pub")
        Path to = Path.of("");

        @Override
        public Integer call() throws IOException {
            NodeFile node = node();
            ShareStore.backup(
                    node.shares(),
                    node.protection(),
                    TextFile.read(to, MAX_KEY_FILE).strip(),
                    file);
            console.result("wrote " + file);
            return Exit.DONE;
        }
    }

    @Command(name = "restore", description = "Makes a lost node's store again from a backup.")
    static final class Restore extends OnNode {
        @Parameters(paramLabel = "FILE", description = "The backup.")
        Path file = Path.of("");

        @Option(names = "--recovery-key", required = true, paramLabel = "RECOVERY.key")
        Path recoveryKey = Path.of("");

        @Override
        public Integer call() throws IOException {
            NodeFile node = node();
            try (ShareStore store =
                    ShareStore.restore(node.shares(), node.protection(), file, RecoveryKey.load(recoveryKey))) {
                console.result("restored " + store.identity());
            }
            console.progress("Start the node, then refresh each key: until then its shares do not sign.");
            return Exit.DONE;
        }
    }
}

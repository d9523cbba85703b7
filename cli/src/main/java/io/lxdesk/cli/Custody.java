package io.lxdesk.cli;

import io.lxdesk.policy.internal.input.YamlNode;
import io.lxdesk.signing.LocalKeyWallet;
import io.lxdesk.signing.WalletAdapter;
import io.lxdesk.threshold.Signers;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.Function;

/** The {@code wallet} of a desk, read and checked but not yet opened. */
@FunctionalInterface
interface Custody {
    /** The values of {@code custody}. */
    enum Kind {
        LOCAL,
        THRESHOLD
    }

    /** Passes on whatever must be run to close it again. */
    WalletAdapter open(Consumer<Runnable> closers);

    /** Checks the block's keys, and reads no file. */
    static Kind kind(YamlNode node) {
        return node.mapping("keyFile", "signers", "key", "path", "custody")
                .required("custody")
                .as(text -> Words.parse(Kind.class, text));
    }

    static Custody read(YamlNode node, Function<YamlNode, Path> path, Console console) {
        if (kind(node) == Kind.LOCAL) {
            WalletAdapter wallet = Values.secretFile(
                    node.mapping("custody", "keyFile").required("keyFile"), path, LocalKeyWallet::load);
            return closers -> wallet;
        }
        YamlNode.Mapping wallet = node.mapping("custody", "signers", "key", "path");
        Signers.Builder builder = SignersFile.load(path.apply(wallet.required("signers")), console)
                .builder();
        String keyId = wallet.required("key").text();
        String steps = wallet.optional("path").map(YamlNode::text).orElse("m");
        return closers -> {
            Signers signers = builder.build();
            closers.accept(signers::close);
            // A command ends before presignatures would pay for themselves.
            return signers.wallet(keyId, steps, 0);
        };
    }
}

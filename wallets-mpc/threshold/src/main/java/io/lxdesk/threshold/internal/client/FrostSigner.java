package io.lxdesk.threshold.internal.client;

import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.net.Frame;
import io.lxdesk.threshold.internal.protocol.FrostKey;
import org.jspecify.annotations.Nullable;

/** Gets FROST signatures from a key's nodes. */
public final class FrostSigner {
    private FrostSigner() {}

    public static byte[] sign(Quorums quorums, KeyPath path, byte @Nullable [] scriptRoot, byte[] message) {
        Nodes nodes = quorums.nodes;
        Patience patience = Patience.of(nodes.timeout.multipliedBy(6));
        return quorums.run(patience, quorum -> {
            byte[] body = quorum.header(path)
                    .write()
                    .optional(scriptRoot, (root, out) -> out.sized(root))
                    .sized(message)
                    .toBytes();
            return FrostKey.of(quorum.conf(), path, scriptRoot)
                    .combine(
                            message,
                            nodes.askAll(
                                    quorum.signers(),
                                    Frame.Type.FROST,
                                    body,
                                    patience.atMost(nodes.timeout),
                                    (id, text) -> {}));
        });
    }
}

package io.lxdesk.threshold;

import io.lxdesk.signing.Address;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * A key, and the state of its shares when the nodes were asked. Immutable; any thread may use one.
 *
 * @param epoch rises with each refresh and reshare
 * @param publicKey in hex: 33 compressed bytes for ECDSA, and otherwise 32
 * @param holders each party, and any other node that still has a share
 */
public record KeyInfo(
        String id,
        KeyScheme scheme,
        int epoch,
        int threshold,
        List<Integer> parties,
        String publicKey,
        List<Holder> holders) {
    /** What a node has of the epoch. */
    public enum State {
        READY,
        UNREACHABLE,
        /** Its share is from a backup, and signs only after a refresh. */
        RESTORED,
        OTHER_EPOCH,
        NO_SHARE
    }

    /** One node, and the nodes that it has caught cheating in this epoch. */
    public record Holder(int node, State state, List<Integer> banned) {}

    /** The root's address; empty unless the key is for ECDSA. */
    public Optional<Address> address() {
        return scheme == KeyScheme.ECDSA
                ? Optional.of(Address.ofPublicKey(HexFormat.of().parseHex(publicKey)))
                : Optional.empty();
    }
}

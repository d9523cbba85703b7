package io.lxdesk.threshold;

import io.lxdesk.LxException;
import io.lxdesk.threshold.internal.client.FrostSigner;
import io.lxdesk.threshold.internal.client.Quorums;
import io.lxdesk.threshold.internal.key.KeyPath;
import io.lxdesk.threshold.internal.protocol.FrostKey;
import org.jspecify.annotations.Nullable;

/**
 * An Ed25519 or BIP-340 key on signer nodes, which sign with FROST. No policy can judge its messages, so each node's
 * operator must have allowed bare signing for it. Immutable; any thread may use one.
 */
public final class SchnorrKey {
    private final Quorums quorums;
    private final KeyPath path;
    private final byte @Nullable [] scriptRoot;
    private final byte[] publicKey;

    SchnorrKey(Quorums quorums, KeyPath path, byte @Nullable [] scriptRoot) {
        this.quorums = quorums;
        this.path = path;
        this.scriptRoot = scriptRoot;
        this.publicKey = FrostKey.of(quorums.key, path, scriptRoot).toBytes();
    }

    /** For BIP-340: the key at this non-hardened path from the root, such as {@code m/0/1}. */
    public SchnorrKey at(String newPath) {
        return new SchnorrKey(quorums, KeyPath.parse(newPath), scriptRoot);
    }

    /** For BIP-340: the Taproot output key, given the 32-byte root of its scripts, or no bytes if it has none. */
    public SchnorrKey taproot(byte[] newScriptRoot) {
        return new SchnorrKey(quorums, path, newScriptRoot.clone());
    }

    /** 32 bytes. */
    public byte[] publicKey() {
        return publicKey.clone();
    }

    /**
     * Blocks until the 64-byte signature has been made and verified.
     *
     * @throws LxException if it cannot be
     */
    public byte[] sign(byte[] message) {
        return FrostSigner.sign(quorums, path, scriptRoot, message.clone());
    }
}

package io.lxdesk.threshold.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** The hash that outsiders can recompute with common tools: of API keys, and of messages in the journal. */
public final class Sha256 {
    private Sha256() {}

    static byte[] of(byte[] input) {
        SHA256Digest digest = new SHA256Digest();
        byte[] hash = new byte[digest.getDigestSize()];
        digest.update(input, 0, input.length);
        digest.doFinal(hash, 0);
        return hash;
    }

    /** API keys are long and random, so a slow hash would add nothing. */
    public static String credentialOf(String apiKey) {
        return "sha256:" + HexFormat.of().formatHex(of(apiKey.getBytes(UTF_8)));
    }
}

package io.lxdesk.threshold.internal.store;

import java.io.IOException;
import java.util.Map;

/** Named secrets that a node keeps. Any thread may call it. */
public interface Records {
    /** The node's identity: an Ed25519 seed. */
    String IDENTITY = "identity";

    /** Holds a byte from a restore until the node has marked its shares as restored, and is then empty. */
    String RESTORED = "restored";

    /** Copies, which the caller wipes. */
    Map<String, byte[]> all();

    /** Stores a copy. On return it survives a power cut; a crash before that leaves the old value or the new. */
    void put(String name, byte[] value) throws IOException;
}

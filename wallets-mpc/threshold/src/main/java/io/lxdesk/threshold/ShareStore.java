package io.lxdesk.threshold;

import io.lxdesk.threshold.internal.net.IdentityKey;
import io.lxdesk.threshold.internal.store.MemoryRecords;
import io.lxdesk.threshold.internal.store.Records;

/** A node's identity and key shares. Any thread may call it. */
public final class ShareStore {
    private final Records records;
    private final IdentityKey identity;

    private ShareStore(Records records, IdentityKey identity) {
        this.records = records;
        this.identity = identity;
    }

    static ShareStore inMemory() {
        return new ShareStore(new MemoryRecords(), IdentityKey.generate());
    }

    /** The node's public key, for {@link Cluster.Node}. */
    public String identity() {
        return identity.pin();
    }

    IdentityKey identityKey() {
        return identity;
    }

    Records records() {
        return records;
    }
}

package io.lxdesk.threshold;

import io.lxdesk.LxException;
import java.util.OptionalInt;

/**
 * The cause of an {@link LxException} for which a node is to blame. It is one node's word unless the client saw the
 * fault for itself, so weigh it with the nodes' journals. Immutable.
 */
public final class CheatingParty extends Exception {
    private static final long serialVersionUID = 1L;

    private final int node;
    private final int reportedBy;

    /** {@code reportedBy} is zero if the client saw it. */
    public CheatingParty(int node, int reportedBy) {
        super(
                "node " + node + " broke the protocol" + (reportedBy == 0 ? "" : ", says node " + reportedBy),
                null,
                false,
                false);
        this.node = node;
        this.reportedBy = reportedBy;
    }

    public int node() {
        return node;
    }

    /** Empty if the client saw it. */
    public OptionalInt reportedBy() {
        return reportedBy == 0 ? OptionalInt.empty() : OptionalInt.of(reportedBy);
    }
}

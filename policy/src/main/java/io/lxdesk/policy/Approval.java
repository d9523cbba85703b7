package io.lxdesk.policy;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The answer to one request for approval. Immutable; any thread may use one. */
public final class Approval {
    private final List<String> approvers;
    private final @Nullable String rejection;

    private Approval(List<String> approvers, @Nullable String rejection) {
        this.approvers = approvers;
        this.rejection = rejection;
    }

    /** These people said yes. Names that differ only in letter case or outer spaces count once. */
    public static Approval grantedBy(String... names) {
        Set<String> distinct = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (String name : names) {
            if (name.isBlank()) {
                throw new IllegalArgumentException("an approver needs a name");
            }
            distinct.add(name.strip());
        }
        return new Approval(List.copyOf(distinct), null);
    }

    public static Approval rejectedBy(String name, String reason) {
        return new Approval(List.of(), "rejected by " + name + ": " + reason);
    }

    List<String> approversOrThrow() {
        if (rejection != null) {
            throw new LxException(ErrorCode.APPROVAL_REJECTED, rejection);
        }
        return approvers;
    }
}

package io.lxdesk.threshold.internal.protocol;

import java.util.function.BooleanSupplier;

/** Decides the checks that can leak secrets, so that a peer gets to fail one of them once. */
@FunctionalInterface
public interface Guard {
    /**
     * Under one lock for the key and peer: aborts if the peer is banned, and otherwise evaluates the check. If that
     * fails, it records the ban durably and throws {@link Ban}.
     */
    void require(int peer, String check, BooleanSupplier passes);
}

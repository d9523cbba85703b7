package io.lxdesk.policy.internal.ledger;

import java.util.Set;

/** Atomic counters by name, each zero at first. Any thread may call it. */
public interface Counters {
    /** Throws {@link IllegalStateException} if there is no room for another. */
    Cell cell(String name);

    /** A counter's value, without making it or writing anything. */
    long peek(String name);

    Set<String> names();

    default void force() {}
}

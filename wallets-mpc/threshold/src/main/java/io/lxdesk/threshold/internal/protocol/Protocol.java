package io.lxdesk.threshold.internal.protocol;

import java.util.List;
import java.util.Map;

/** One party's side of a protocol. Each round sends every peer one message. One thread uses it at a time. */
public interface Protocol<T> {
    /** Worked out by each party from the request, so that only those who agree on all of it meet. */
    byte[] sessionId();

    int self();

    List<Integer> peers();

    int rounds();

    /** Runs a round, from 1, given every peer's message of the round before. Each runs once, in order. */
    Map<Integer, byte[]> round(int number, Map<Integer, byte[]> received);

    /** Runs once, given every peer's last message. The result is the caller's to wipe. */
    T finish(Map<Integer, byte[]> received);

    /** Erases the secrets of a result that will not be handed on. */
    default void discard(T result) {}

    /** Erases the secrets, however it ended. */
    void wipe();
}

package io.lxdesk.sandbox.internal.auth;

import io.lxdesk.sandbox.internal.venue.Refusal;
import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Set;

/** Spent nonces. One is forgotten only to make room, and only once what it signed is too old to be replayed. */
final class UsedNonces {
    private record Use(BigInteger nonce, BigInteger expiryMs) {}

    private final int capacity;
    private final Reason reason;
    private final Set<BigInteger> nonces = new HashSet<>();
    private final PriorityQueue<Use> byExpiry = new PriorityQueue<>(Comparator.comparing(Use::expiryMs));

    UsedNonces(int capacity, Reason reason) {
        this.reason = reason;
        this.capacity = capacity;
    }

    void spend(BigInteger nonce, BigInteger expiryMs, BigInteger nowMs) {
        if (nonces.contains(nonce)) {
            throw new Refusal(reason, "nonce " + nonce + " is already used");
        }
        if (nonces.size() == capacity) {
            if (byExpiry.element().expiryMs().compareTo(nowMs) >= 0) {
                throw new Refusal(reason, "the account already has " + capacity + " unexpired nonces");
            }
            nonces.remove(byExpiry.remove().nonce());
        }
        nonces.add(nonce);
        byExpiry.add(new Use(nonce, expiryMs));
    }
}

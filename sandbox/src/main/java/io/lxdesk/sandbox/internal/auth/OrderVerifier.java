package io.lxdesk.sandbox.internal.auth;

import io.lxdesk.sandbox.internal.venue.OrderTerms;
import io.lxdesk.sandbox.internal.venue.Refusal;
import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.math.BigInteger;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/** Holds orders to the account's registered wallet, if it has one. */
public final class OrderVerifier {
    private static final int MAX_NONCES = 500_000;

    private final @Nullable String signer;
    private final OrderDigest digest;
    private final Clock clock;
    private final UsedNonces nonces = new UsedNonces(MAX_NONCES, Reason.BAD_ORDER);

    public OrderVerifier(@Nullable String signer, OrderDigest digest, Clock clock) {
        this.signer = signer;
        this.digest = digest;
        this.clock = clock;
    }

    public void admitUnsigned(OrderTerms terms) {
        checkSignable(terms);
        if (signer != null) {
            throw new Refusal(Reason.BAD_SIGNATURE, "every order must be signed by " + signer);
        }
    }

    /** Spends the nonce, so an order that the exchange goes on to refuse cannot be replayed later. */
    public void admit(OrderTerms terms, OrderSignature signature) {
        checkSignable(terms);
        if (signer == null) {
            throw new Refusal(Reason.BAD_SIGNATURE, "the order is signed, but no signer is registered");
        }
        String recovered =
                KeyRecovery.signer(digest.of(terms, signature.nonce(), signature.expiryMs()), signature.hex());
        if (!recovered.equalsIgnoreCase(signer)) {
            throw new Refusal(
                    Reason.BAD_SIGNATURE,
                    "signature recovers to " + recovered + ", not to the registered signer " + signer);
        }
        BigInteger nowMs = BigInteger.valueOf(clock.millis());
        if (signature.expiryMs().compareTo(nowMs) < 0) {
            throw new Refusal(Reason.STALE, "expiry " + signature.expiryMs() + " has passed: the time is " + nowMs);
        }
        nonces.spend(signature.nonce(), signature.expiryMs(), nowMs);
    }

    private void checkSignable(OrderTerms terms) {
        if (signer != null && terms.type().hasStop()) {
            throw new Refusal(Reason.BAD_TYPE, "a stop order cannot be signed: the signed struct has no such type");
        }
    }
}

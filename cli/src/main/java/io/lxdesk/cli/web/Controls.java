package io.lxdesk.cli.web;

import io.lxdesk.policy.PolicyGate;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the console works of a desk that has a policy.
 *
 * @param trades whether orders pass this very gate, which alone knows how many are open
 * @param approverOf the name that the policy gives a public key
 * @param cancelAll cancels the account's orders at the venue, or throws saying why not
 * @param hasPolicy false if the policy could not be read, so that the gate is only a switch
 * @param onlyHalts why other hosts may not hear of a change, or null if they do
 */
public record Controls(
        PolicyGate gate,
        boolean trades,
        Function<String, Optional<String>> approverOf,
        Runnable cancelAll,
        boolean hasPolicy,
        @Nullable String onlyHalts) {
    /** For a desk of which nothing is broken. */
    public Controls(
            PolicyGate gate, boolean trades, Function<String, Optional<String>> approverOf, Runnable cancelAll) {
        this(gate, trades, approverOf, cancelAll, true, null);
    }
}

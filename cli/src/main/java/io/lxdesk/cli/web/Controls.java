package io.lxdesk.cli.web;

import io.lxdesk.policy.PolicyGate;
import java.util.Optional;
import java.util.function.Function;

/**
 * What the console works of a desk that has a policy.
 *
 * @param trades whether orders pass this very gate, which alone knows how many are open
 * @param approverOf the name that the policy gives a public key
 * @param cancelAll cancels the account's orders at the venue, or throws saying why not
 */
public record Controls(
        PolicyGate gate, boolean trades, Function<String, Optional<String>> approverOf, Runnable cancelAll) {}

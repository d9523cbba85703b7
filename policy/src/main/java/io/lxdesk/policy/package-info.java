/**
 * Limits and approval tiers: read a {@link io.lxdesk.policy.Policy}, and give the client a {@link
 * io.lxdesk.policy.PolicyGate}.
 */
@NullMarked
package io.lxdesk.policy;

import org.jspecify.annotations.NullMarked;

package io.lxdesk.policy;

import io.lxdesk.Order;
import java.math.BigDecimal;
import java.util.Optional;

/**
 * What a policy would do with an order. Immutable; any thread may use one.
 *
 * @param value empty if the order cannot be valued
 * @param approvals how many approvers it needs; zero if it is denied
 * @param rule the rule that denies it; empty otherwise
 */
public record Decision(Order order, Kind kind, Optional<BigDecimal> value, int approvals, String rule, String reason) {
    /** The three answers. */
    public enum Kind {
        ALLOW,
        /** It passes once it has its approvals. */
        APPROVE,
        DENY
    }
}

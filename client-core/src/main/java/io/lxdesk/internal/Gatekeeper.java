package io.lxdesk.internal;

import static java.util.Objects.requireNonNull;

import io.lxdesk.Capability;
import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.SendResult;
import io.lxdesk.Withdrawal;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.spi.ApprovalQuestion;
import io.lxdesk.spi.Grant;
import io.lxdesk.spi.OrderGate;
import io.lxdesk.spi.Verdict;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Puts an order to the market's rules and to the gate. Whatever goes wrong ends as a denial. Any thread may use it.
 */
final class Gatekeeper {
    /** For an order that can still get whatever approvals it needs. */
    static final int APPROVALS_TO_COME = Integer.MAX_VALUE;

    private static final String MARKET_RULE = "market";
    private static final String CAPABILITY_RULE = "capability";
    private static final String GATE_RULE = "gate";
    private static final String DIALECT_RULE = "dialect";

    final MarketRules marketRules;
    private final @Nullable OrderGate gate;
    private final @Nullable OrderScheme scheme;
    private final Abilities abilities;
    private final Listeners listeners;
    private final Meters meters;

    Gatekeeper(@Nullable OrderGate gate, Venue venue, Listeners listeners, Meters meters) {
        this.marketRules = new MarketRules(venue.dialect(), venue.scheme() != null);
        this.gate = gate;
        this.abilities = venue.abilities();
        this.scheme = venue.scheme();
        this.listeners = listeners;
        this.meters = meters;
    }

    static SendResult refusal(Verdict denial) {
        ErrorCode code = switch (denial.rule()) {
            case MARKET_RULE -> ErrorCode.INVALID_REQUEST;
            case CAPABILITY_RULE -> ErrorCode.UNSUPPORTED;
            case DIALECT_RULE -> ErrorCode.INTERNAL_ERROR;
            default -> ErrorCode.POLICY_VIOLATION;
        };
        return SendResult.refused(code, denial.reason(), denial.retryAfter());
    }

    boolean hasPolicy() {
        return gate != null;
    }

    /** Applies the rules that use nothing up. */
    boolean judge(Order order, int approvalsHeld, Verdict verdict) {
        return put(order, approvalsHeld, false, verdict);
    }

    /** Judges the order and takes it from the limits, unless it has yet to wait for approvers. */
    boolean admit(Order order, int approvalsHeld, Verdict verdict) {
        return put(order, approvalsHeld, true, verdict);
    }

    private boolean put(Order order, int approvalsHeld, boolean reserves, Verdict verdict) {
        Capability lacked = abilities.lackedFor(order);
        if (lacked != null) {
            meters.capabilityRefusals.increment();
            verdict.deny(CAPABILITY_RULE, abilities.describeLack(lacked));
            return false;
        }
        String broken;
        try {
            broken = marketRules.broken(order);
        } catch (Throwable e) {
            denyAfter(e, DIALECT_RULE, verdict);
            return false;
        }
        if (broken != null) {
            meters.marketRefusals.increment();
            verdict.deny(MARKET_RULE, broken);
        } else if (gate == null) {
            verdict.allow(0);
        } else {
            try {
                verdict.setQuantityUnits(order.quantityUnits());
                if (!reserves) {
                    gate.judge(order, scheme, verdict);
                } else if (approvalsHeld != APPROVALS_TO_COME) {
                    gate.admit(order, scheme, approvalsHeld, verdict);
                } else {
                    gate.admit(order, scheme, 0, verdict);
                    if (verdict.isAllowed() && verdict.approvalsRequired() > 0) {
                        gate.screen(order, verdict);
                    }
                }
            } catch (Throwable e) {
                denyAfter(e, GATE_RULE, verdict);
            }
            checkApprovals(verdict, approvalsHeld, "order");
        }
        return verdict.isAllowed();
    }

    boolean judge(Withdrawal withdrawal, int approvalsHeld, Verdict verdict) {
        if (gate == null) {
            verdict.allow(0);
            return true;
        }
        try {
            gate.judge(withdrawal, verdict);
        } catch (Throwable e) {
            denyAfter(e, GATE_RULE, verdict);
        }
        checkApprovals(verdict, approvalsHeld, "withdrawal");
        return verdict.isAllowed();
    }

    private static void checkApprovals(Verdict verdict, int held, String what) {
        if (verdict.isAllowed() && verdict.approvalsRequired() > held) {
            verdict.deny(
                    "tiers",
                    "the policy now requires " + verdict.approvalsRequired() + " approvals, and the " + what + " has "
                            + held);
        }
    }

    /** Returns false, with the reason in {@code held}, if the reservation stands as it was. */
    boolean raise(Order order, Verdict held, long valueUnits, long quantityUnits) {
        held.allow(0);
        try {
            requireNonNull(gate).raise(order, held, valueUnits, quantityUnits);
        } catch (Throwable e) {
            denyAfter(e, GATE_RULE, held);
        }
        if (held.isAllowed()) {
            held.setValueUnits(valueUnits);
            held.setQuantityUnits(quantityUnits);
        }
        return held.isAllowed();
    }

    void lower(Order order, Verdict held, long valueUnits, long quantityUnits) {
        try {
            requireNonNull(gate).lower(order, held, valueUnits, quantityUnits);
        } catch (Throwable e) {
            report("lower " + order, e);
        }
        held.setValueUnits(valueUnits);
        held.setQuantityUnits(quantityUnits);
    }

    /** Returns whether the gate now holds the order. */
    boolean restore(Order order, Verdict held) {
        try {
            if (gate != null) {
                gate.restore(order, held);
            }
            return gate != null;
        } catch (Throwable e) {
            report("restore " + order, e);
            return false;
        }
    }

    void restored() {
        if (gate != null) {
            gate.restored();
        }
    }

    void filled(Order order, Verdict held, long filledUnits) {
        try {
            requireNonNull(gate).filled(order, held, filledUnits);
        } catch (Throwable e) {
            report("count the fills of " + order, e);
        }
    }

    void settle(Order order, Verdict held, long filledUnits, long tradedUnits) {
        try {
            requireNonNull(gate).settle(order, held, filledUnits, tradedUnits);
        } catch (Throwable e) {
            report("settle " + order, e);
        }
    }

    CompletableFuture<Grant> approve(ApprovalQuestion question) {
        return requireNonNull(gate).approve(question);
    }

    /** A gate that cannot say will refuse orders itself, and has asked for no cancels. */
    boolean isHalted() {
        try {
            return gate != null && gate.isHalted();
        } catch (Throwable e) {
            return false;
        }
    }

    long voidings(boolean approved) {
        return gate == null ? 0 : gate.voidings(approved);
    }

    private void report(String task, Throwable e) {
        listeners.error(new LxException(ErrorCode.INTERNAL_ERROR, "the gate could not " + task + ": " + e, e));
    }

    // A fault in a mapped ledger arrives as an InternalError.
    private void denyAfter(Throwable e, String port, Verdict verdict) {
        verdict.deny(port, "the " + port + " failed: " + e);
        listeners.error(new LxException(ErrorCode.INTERNAL_ERROR, verdict.reason(), e));
    }
}

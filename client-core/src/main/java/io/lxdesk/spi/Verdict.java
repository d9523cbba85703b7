package io.lxdesk.spi;

import io.lxdesk.Reply;

/** A gate's answer about one order. It is reused, and starts as a denial. One thread uses it at a time. */
public final class Verdict {
    private boolean allowed;
    private long valueUnits;
    private int approvalsRequired;
    private long reservation;
    private String rule = "";
    private String reason = "";

    public Verdict() {
        reset();
    }

    public void reset() {
        valueUnits = Reply.NO_VALUE;
        approvalsRequired = 0;
        reservation = 0;
        deny("gate", "the gate gave no verdict");
    }

    /** Lets the order pass once that many people have approved it. */
    public void allow(int approvals) {
        allowed = true;
        approvalsRequired = approvals;
        rule = "";
        reason = "";
    }

    /** Refuses the order, naming the rule and saying how it was broken. */
    public void deny(String brokenRule, String why) {
        allowed = false;
        rule = brokenRule;
        reason = why;
    }

    public void setValueUnits(long units) {
        valueUnits = units;
    }

    /** Keeps whatever the gate needs in order to settle the reservation later. The journal stores it. */
    public void setReservation(long token) {
        reservation = token;
    }

    public boolean isAllowed() {
        return allowed;
    }

    /** The order's value in the policy's currency, or {@link Reply#NO_VALUE} if it was not valued. */
    public long valueUnits() {
        return valueUnits;
    }

    public int approvalsRequired() {
        return approvalsRequired;
    }

    public long reservation() {
        return reservation;
    }

    public String rule() {
        return rule;
    }

    public String reason() {
        return reason;
    }
}

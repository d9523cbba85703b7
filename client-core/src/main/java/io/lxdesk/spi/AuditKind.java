package io.lxdesk.spi;

/** What an audit record is about. Later releases may add kinds. */
public enum AuditKind {
    /** An order was allowed, denied or found to need approval. */
    DECISION(1),
    /** Approvers were asked, one of them answered, or they granted an order or did not. */
    APPROVAL(2),
    /** The wallet signed an order, or did not. */
    SIGNATURE(3),
    /** A request is about to go to the venue. For a pre-signed order this is also the decision to allow it. */
    SEND(4),
    /** The venue answered. */
    REPLY(5),
    /** A request ended with no answer: refused on the way, or unknown. */
    NO_REPLY(6),
    /** The venue answered a request that had already ended. */
    LATE_REPLY(7),
    /** A signer node took a step in making, refreshing or resharing a key. */
    CEREMONY(8),
    /** A signer node caught another cheating, and no longer signs with it. */
    BAN(9),
    /** Part or all of an order traded. */
    FILL(10),
    /** An order finished, was found after being unknown, or had its terms or its reservation changed. */
    ORDER(11),
    /** A request to a custodian is about to be made, or has changed its state. */
    CUSTODY(12),
    /** A policy came into force, or a file was refused, or a position was set. */
    POLICY(13),
    /** Trading was halted, limited to reducing positions, or resumed. */
    HALT(14),
    /** The journal recovered from a crash, or let old records expire. */
    JOURNAL(15);

    private final int code;

    AuditKind(int code) {
        this.code = code;
    }

    /** The number that stands for it in stored records. It never changes. */
    public int code() {
        return code;
    }
}

package io.lxdesk.spi;

import io.lxdesk.Amounts;

/** A fact that an audit record can hold. Later releases may add fields. */
public enum AuditField {
    /** The same in all records of one request, or of one pre-signed order. */
    TRACE(1, Type.ID),
    /**
     * One of {@code place}, {@code presign}, {@code fire}, {@code amend}, {@code cancel}, {@code cancel_all}, {@code
     * get_order}, {@code request}, {@code notify}, {@code withdraw}, {@code retry}, {@code void}.
     */
    OPERATION(2, Type.TEXT),
    /** How the step ended, such as {@code allow}, {@code deny}, {@code accepted} or {@code unknown}. */
    STATUS(3, Type.TEXT),
    SYMBOL(4, Type.TEXT),
    SIDE(5, Type.TEXT),
    TYPE(6, Type.TEXT),
    TIME_IN_FORCE(7, Type.TEXT),
    PRICE(8, Type.AMOUNT),
    QUANTITY(9, Type.AMOUNT),
    /** As the policy valued the order. */
    VALUE(10, Type.AMOUNT),
    CLIENT_ORDER_ID(11, Type.TEXT),
    ORDER_ID(12, Type.TEXT),
    ORDER_STATUS(13, Type.TEXT),
    FILLED(14, Type.AMOUNT),
    APPROVALS_REQUIRED(15, Type.NUMBER),
    APPROVERS(16, Type.TEXT),
    CUSTODY(17, Type.TEXT),
    SIGNER(18, Type.TEXT),
    NONCE(19, Type.NUMBER),
    EXPIRY_MS(20, Type.NUMBER),
    DIGEST(21, Type.BYTES),
    /** Recorded only as the order is sent, so that the journal holds no signature of an order that is still cached. */
    SIGNATURE(22, Type.BYTES),
    /** The id on the wire, which ties a late reply to its send. */
    REQUEST_ID(23, Type.NUMBER),
    CONNECTION(24, Type.NUMBER),
    METHOD(25, Type.TEXT),
    LATENCY_NS(26, Type.NUMBER),
    ERROR_CODE(27, Type.TEXT),
    VENUE_CODE(28, Type.NUMBER),
    /** The rule that denied an order. */
    RULE(29, Type.TEXT),
    DETAIL(30, Type.TEXT),
    KEY_ID(31, Type.TEXT),
    KEY_PATH(32, Type.TEXT),
    EPOCH(33, Type.NUMBER),
    /** The signer nodes that took part. */
    PARTIES(34, Type.TEXT),
    /** The id that a request to custody was made under. */
    CUSTODY_REQUEST_ID(35, Type.TEXT),
    /** The name of the client that made that request. */
    CALLER(36, Type.TEXT),
    /** The name of the client whose order it is. */
    CLIENT(37, Type.TEXT),
    /** The gate's token for the order's reservation. */
    RESERVATION(38, Type.ID),
    STOP_PRICE(39, Type.AMOUNT),
    /** When a GTD order expires. */
    EXPIRES_AT_MS(40, Type.NUMBER),
    /** {@code post_only}, {@code reduce_only}, or both with a space between. */
    FLAGS(41, Type.TEXT),
    TRADE_ID(42, Type.TEXT),
    FEE(43, Type.AMOUNT),
    FEE_CURRENCY(44, Type.TEXT),
    LIQUIDITY(45, Type.TEXT),
    /** Price times quantity over all of an order's fills so far. */
    TRADED(46, Type.AMOUNT),
    /** A signed write as it goes to the venue, where a retry must be the same bytes. */
    PAYLOAD(47, Type.BYTES),
    /** Where a withdrawal goes. Its asset is the symbol, and its amount the quantity. */
    DESTINATION(48, Type.TEXT),
    /** A custodian's own id for a signing request. */
    PROVIDER_ID(49, Type.TEXT),
    TRADER(50, Type.TEXT),
    STRATEGY(51, Type.TEXT),
    /** The quantity that the gate holds for an order, which an amendment may have raised. */
    RESERVED_QUANTITY(52, Type.AMOUNT),
    APPROVAL_ID(53, Type.TEXT),
    /** The SHA-256 of a policy's text, in hex. */
    POLICY_HASH(54, Type.TEXT),
    /** The person who made a change. */
    ACTOR(55, Type.TEXT),
    /** The last record that expired, or the last sound one that a crash left. Its hash is the digest. */
    LAST_SEQUENCE(56, Type.NUMBER);

    /** How a field's value is held. */
    public enum Type {
        NUMBER,
        /** A number of {@link Amounts} units. */
        AMOUNT,
        /** A number that is shown in hex. */
        ID,
        TEXT,
        BYTES
    }

    private final int code;
    private final Type type;

    AuditField(int code, Type type) {
        this.code = code;
        this.type = type;
    }

    /** The number that stands for it in stored records. It never changes. */
    public int code() {
        return code;
    }

    public Type type() {
        return type;
    }
}

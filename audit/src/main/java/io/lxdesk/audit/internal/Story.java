package io.lxdesk.audit.internal;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.audit.OrderStory;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import io.lxdesk.spi.Unfinished;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;

/**
 * Gathers the records of one order. Its own share a trace. Those of its cancels, amendments, approvers and custodian,
 * and a late reply, are joined by other ids. One thread uses it once.
 */
final class Story {
    /** An order that a runaway strategy amends without end must not fill the heap. */
    private static final int MAX_RECORDS = 10_000;

    private static final Set<String> FOLLOW_UPS = Set.of("cancel", "amend", "get_order");

    final long trace;
    private final List<JournalRecord> records = new ArrayList<>();
    private final Set<Long> followUps = new HashSet<>();
    private final Set<String> approvals = new HashSet<>();
    private final Set<String> digests = new HashSet<>();
    private final Set<String> custodyRequests = new HashSet<>();

    /** The request ids of its sends, until another send takes one over. */
    private final Set<Long> requests = new HashSet<>();

    private String clientOrderId = "";
    private String orderId = "";
    private String symbol = "";
    private String client = "";

    /** Between its send and its end, when a halt or a cancel of all orders bears on it. */
    private boolean live;

    private boolean complete = true;

    Story(long trace) {
        this.trace = trace;
    }

    static boolean isFollowUp(AuditEvent event) {
        return FOLLOW_UPS.contains(event.text(AuditField.OPERATION).toString());
    }

    /** Starts a pass. What was learnt of approvals and digests is kept, since their records come first. */
    void restart() {
        records.clear();
        followUps.clear();
        custodyRequests.clear();
        requests.clear();
        live = false;
        clientOrderId = "";
        orderId = "";
    }

    boolean hasEarlierRecords() {
        return !approvals.isEmpty() || !digests.isEmpty();
    }

    void read(AuditEvent event, StoredRecord stored) {
        if (!belongs(event)) {
            forgetWhatIsTaken(event);
            return;
        }
        learn(event);
        if (records.size() < MAX_RECORDS) {
            records.add(RecordDecoder.toRecord(event, stored));
        } else {
            complete = false;
        }
    }

    private boolean belongs(AuditEvent event) {
        long other = event.number(AuditField.TRACE);
        if (other == trace || (!followUps.isEmpty() && followUps.contains(other))) {
            return true;
        }
        if (event.has(AuditField.TRACE)) {
            return (namesIt(event) && isFollowUp(event)) || (live && sweepsIt(event));
        }
        return switch (event.kind()) {
            case APPROVAL ->
                approvals.contains(event.text(AuditField.APPROVAL_ID).toString());
            case CUSTODY ->
                event.has(AuditField.DIGEST)
                        ? digests.contains(digestOf(event))
                        : custodyRequests.contains(
                                event.text(AuditField.CUSTODY_REQUEST_ID).toString());
            case HALT -> live;
            case LATE_REPLY -> requests.contains(event.number(AuditField.REQUEST_ID));
            default -> false;
        };
    }

    private boolean sweepsIt(AuditEvent event) {
        return has(event, AuditField.OPERATION, "cancel_all")
                && event.kind() == AuditKind.SEND
                && client.contentEquals(event.text(AuditField.CLIENT));
    }

    private boolean namesIt(AuditEvent event) {
        return (has(event, AuditField.CLIENT_ORDER_ID, clientOrderId) || has(event, AuditField.ORDER_ID, orderId))
                && (!event.has(AuditField.SYMBOL) || has(event, AuditField.SYMBOL, symbol));
    }

    static boolean has(AuditEvent event, AuditField field, String value) {
        return event.has(field) && value.contentEquals(event.text(field));
    }

    private void learn(AuditEvent event) {
        if (event.has(AuditField.TRACE) && event.number(AuditField.TRACE) != trace && complete) {
            followUps.add(event.number(AuditField.TRACE));
        } else if (event.number(AuditField.TRACE) == trace || event.kind() == AuditKind.LATE_REPLY) {
            clientOrderId = textOr(event, AuditField.CLIENT_ORDER_ID, clientOrderId);
            orderId = textOr(event, AuditField.ORDER_ID, orderId);
            symbol = textOr(event, AuditField.SYMBOL, symbol);
            client = textOr(event, AuditField.CLIENT, client);
            live = !Unfinished.endsOrder(event) && (live || event.kind() == AuditKind.SEND) && !isFollowUp(event);
        }
        if (!complete) {
            return;
        }
        switch (event.kind()) {
            case SEND -> requests.add(event.number(AuditField.REQUEST_ID));
            case SIGNATURE -> digests.add(digestOf(event));
            case CUSTODY ->
                custodyRequests.add(event.text(AuditField.CUSTODY_REQUEST_ID).toString());
            case APPROVAL -> {
                if (event.has(AuditField.APPROVAL_ID)) {
                    approvals.add(event.text(AuditField.APPROVAL_ID).toString());
                }
            }
            default -> {}
        }
    }

    /** Ids come round again, as when a venue or a client restarts. */
    private void forgetWhatIsTaken(AuditEvent event) {
        if (event.kind() == AuditKind.SEND && !requests.isEmpty()) {
            requests.remove(event.number(AuditField.REQUEST_ID));
        }
        if (event.has(AuditField.TRACE) && event.has(AuditField.ORDER_ID) && namesIt(event)) {
            clientOrderId = has(event, AuditField.CLIENT_ORDER_ID, clientOrderId) ? "" : clientOrderId;
            orderId = has(event, AuditField.ORDER_ID, orderId) ? "" : orderId;
        }
    }

    private static String textOr(AuditEvent event, AuditField field, String otherwise) {
        return event.has(field) ? event.text(field).toString() : otherwise;
    }

    private static String digestOf(AuditEvent event) {
        return HexFormat.of().formatHex(event.bytes(AuditField.DIGEST));
    }

    OrderStory told() {
        return new OrderStory(HexFormat.of().toHexDigits(trace), records, complete);
    }
}

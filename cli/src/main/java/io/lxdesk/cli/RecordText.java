package io.lxdesk.cli;

import io.lxdesk.audit.JournalRecord;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Says in plain words what a journal's record holds. Any thread may call it. */
public final class RecordText {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSS").withZone(ZoneOffset.UTC);
    private static final int MAX_DETAIL = 160;

    private final JournalRecord record;
    private final StringBuilder text = new StringBuilder();

    private RecordText(JournalRecord record) {
        this.record = record;
    }

    /** With its sequence number, its time in UTC and its kind. */
    static String line(JournalRecord record) {
        return "%7d  %s  %-10s  %s"
                .formatted(record.sequence(), TIME.format(record.time()), Words.of(record.kind()), of(record));
    }

    /** It may hold whatever a user or a venue wrote. */
    public static String of(JournalRecord record) {
        RecordText words = new RecordText(record);
        words.tell();
        words.ids();
        return words.text.toString().strip();
    }

    private void tell() {
        switch (record.kind()) {
            case DECISION -> decision();
            case APPROVAL -> approval();
            case SIGNATURE -> {
                add(is("signed") ? "signed" : "signing " + status()).with(" by ", AuditField.CUSTODY);
                with(" ", AuditField.SIGNER).parties().took().why();
            }
            case SEND ->
                with("sent ", AuditField.OPERATION).with(" ", AuditField.METHOD).terms();
            case REPLY, LATE_REPLY -> {
                with("", AuditField.OPERATION).add(" " + status() + (record.kind() == AuditKind.REPLY ? "" : ", late"));
                took().with(", now ", AuditField.ORDER_STATUS).why();
            }
            case NO_REPLY ->
                with("", AuditField.OPERATION)
                        .add(" " + status() + " with no reply")
                        .why();
            case FILL -> {
                add("filled").terms().with(", fee ", AuditField.FEE).with(" ", AuditField.FEE_CURRENCY);
                with(", in all ", AuditField.FILLED);
            }
            case ORDER -> add("order " + status()).terms().with(", filled ", AuditField.FILLED);
            case HALT ->
                add("trading is " + status()).with(", by ", AuditField.ACTOR).why();
            case JOURNAL ->
                add(is("expired") ? "records expired" : "recovered from a crash")
                        .with(is("expired") ? " up to " : " after record ", AuditField.LAST_SEQUENCE)
                        .why();
            case POLICY -> {
                add(is("set") ? "position set" : "policy " + status()).terms();
                with(", by ", AuditField.ACTOR).why();
            }
            default -> {
                with("", AuditField.CUSTODY).with(" ", AuditField.OPERATION).add(" " + status());
                parties().took().why();
            }
        }
    }

    private void decision() {
        with("", AuditField.OPERATION).with(" ", AuditField.METHOD).terms();
        if (is("approve")) {
            with(" needs approval by ", AuditField.APPROVALS_REQUIRED);
        } else {
            add(is("allow") ? " allowed" : is("deny") ? " denied" : " " + status());
        }
        with(" by rule ", AuditField.RULE).with(", value ", AuditField.VALUE).why();
    }

    private void approval() {
        if (is("requested")) {
            // Its detail is the whole text that approvers sign.
            with("approval requested, as ", AuditField.APPROVAL_ID);
        } else {
            add(is("approved") || is("rejected") ? status() : "approval " + status());
            with(" by ", AuditField.ACTOR).with(" by ", AuditField.APPROVERS).why();
        }
    }

    private RecordText terms() {
        with(" ", AuditField.SIDE).with(" ", AuditField.QUANTITY).with(" ", AuditField.SYMBOL);
        return with(" at ", AuditField.PRICE)
                .with(" stop ", AuditField.STOP_PRICE)
                .with(" to ", AuditField.DESTINATION);
    }

    private RecordText parties() {
        return with(", key ", AuditField.KEY_ID).with(", nodes ", AuditField.PARTIES);
    }

    private RecordText took() {
        String ns = record.get(AuditField.LATENCY_NS);
        return ns.isEmpty() ? this : add(" in " + span(Long.parseLong(ns)));
    }

    static String span(long ns) {
        int scale = Math.abs(ns) < 1_000_000 ? 3 : Math.abs(ns) < 1_000_000_000 ? 6 : 9;
        return BigDecimal.valueOf(ns, scale).setScale(1, RoundingMode.HALF_UP)
                + (scale == 3 ? " µs" : scale == 6 ? " ms" : " s");
    }

    private void why() {
        with(": ", AuditField.ERROR_CODE);
        String detail = record.get(AuditField.DETAIL);
        if (detail.codePointCount(0, detail.length()) > MAX_DETAIL) {
            add(": " + detail.substring(0, detail.offsetByCodePoints(0, MAX_DETAIL)) + "…");
        } else {
            with(": ", AuditField.DETAIL);
        }
    }

    private void ids() {
        int start = text.length();
        with(", ", AuditField.CLIENT_ORDER_ID).with(", order ", AuditField.ORDER_ID);
        with(", trader ", AuditField.TRADER).with(", strategy ", AuditField.STRATEGY);
        if (text.length() > start) {
            text.replace(start, start + 2, " (").append(')');
        }
    }

    private boolean is(String status) {
        return record.get(AuditField.STATUS).equals(status);
    }

    private String status() {
        return record.get(AuditField.STATUS).replace('_', ' ');
    }

    private RecordText with(String before, AuditField field) {
        return record.get(field).isEmpty() ? this : add(before + record.get(field));
    }

    private RecordText add(String words) {
        text.append(words);
        return this;
    }
}

package io.lxdesk.audit;

import io.lxdesk.audit.internal.Exports;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import java.time.Instant;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;

/**
 * One record whose place in the chain has been checked. Immutable; any thread may use one.
 *
 * @param sequence from 1
 * @param fields as text: amounts as plain decimals, ids and bytes in hex
 * @param hash in hex
 */
public record JournalRecord(long sequence, Instant time, AuditKind kind, Map<AuditField, String> fields, String hash) {
    public JournalRecord {
        Map<AuditField, String> ordered = new EnumMap<>(AuditField.class);
        ordered.putAll(fields);
        fields = Collections.unmodifiableMap(ordered);
    }

    /** The field's value, or empty text. */
    public String get(AuditField field) {
        return fields.getOrDefault(field, "");
    }

    /** One line, as an export in JSON lines has it. */
    public String toJson() {
        return Exports.json(this);
    }
}

package io.lxdesk.internal;

import io.lxdesk.OrderState;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.spi.AuditEvent;
import io.lxdesk.spi.AuditField;
import io.lxdesk.spi.AuditKind;
import org.jspecify.annotations.Nullable;

/** Which audit records begin and end an order's life. It allocates nothing. Any thread may call it. */
public final class Lifecycle {
    private static final OrderState[] STATES = OrderState.values();
    private static final OrderStatus[] STATUSES = OrderStatus.values();

    private Lifecycle() {}

    /** Whether it has all of an order's terms, unless it ends the order. */
    public static boolean statesOrder(AuditEvent record) {
        return record.kind() == AuditKind.ORDER || (record.kind() == AuditKind.SEND && isOfNewOrder(record));
    }

    /** How the record ends its order; null if it does not. */
    public static @Nullable OrderState endingOf(AuditEvent record) {
        AuditKind kind = record.kind();
        if (kind == AuditKind.ORDER) {
            return finishedState(record);
        }
        if ((kind != AuditKind.REPLY && kind != AuditKind.NO_REPLY) || !isOfNewOrder(record)) {
            return null;
        }
        if (is(record, AuditField.STATUS, Labels.of(Outcome.ACCEPTED))) {
            for (OrderStatus status : STATUSES) {
                if (Merge.endsAtOnce(status, record.number(AuditField.FILLED))
                        && is(record, AuditField.ORDER_STATUS, Labels.of(status))) {
                    return OrderState.CANCELLED;
                }
            }
            return null;
        }
        return finishedState(record);
    }

    public static boolean is(AuditEvent record, AuditField field, String label) {
        return label.contentEquals(record.text(field));
    }

    /** The outcomes refused and rejected have states of the same names. */
    private static @Nullable OrderState finishedState(AuditEvent record) {
        for (OrderState state : STATES) {
            if (state.isFinished() && is(record, AuditField.STATUS, Labels.of(state))) {
                return state;
            }
        }
        return null;
    }

    private static boolean isOfNewOrder(AuditEvent record) {
        return is(record, AuditField.OPERATION, Operation.PLACE.label)
                || is(record, AuditField.OPERATION, Operation.FIRE.label);
    }
}

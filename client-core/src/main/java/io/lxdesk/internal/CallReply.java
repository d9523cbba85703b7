package io.lxdesk.internal;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxException;
import io.lxdesk.Order;
import io.lxdesk.OrderAck;
import io.lxdesk.OrderStatus;
import io.lxdesk.Outcome;
import io.lxdesk.Reply;
import io.lxdesk.spi.Inbound;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The reusable {@link Reply}: a decoded message, and what the request adds to it. One thread uses it. */
final class CallReply implements Reply {
    private static final byte[] NOTHING = new byte[0];

    final Inbound inbound = new Inbound();
    private String symbol = "";
    private @Nullable Order order;
    private @Nullable Throwable cause;
    private byte[] source = NOTHING;
    private byte[] viewed = NOTHING;
    private ByteBuffer view = ByteBuffer.wrap(NOTHING).asReadOnlyBuffer();

    /** Gets ready for a message that lies in {@code bytes}. */
    void clear(byte[] bytes) {
        inbound.clear();
        source = bytes;
        cause = null;
    }

    void setFailure(Outcome outcome, LxException why) {
        inbound.clear();
        inbound.fail(outcome, why.code(), String.valueOf(why.getMessage()));
        cause = why.getCause();
        // Rounded up, so that waiting so long is enough.
        why.retryAfter()
                .ifPresent(
                        wait -> inbound.retryAfterMs = wait.plusNanos(999_999).toMillis());
    }

    void describe(Call call) {
        symbol = call.symbol;
        order = call.order;
        if (!call.clientOrderId.isEmpty()) {
            inbound.clientOrderId.setLength(0);
            inbound.clientOrderId.append(call.clientOrderId);
        }
    }

    @Override
    public Outcome outcome() {
        return inbound.outcome;
    }

    @Override
    public @Nullable Order order() {
        return order;
    }

    @Override
    public CharSequence clientOrderId() {
        return inbound.clientOrderId;
    }

    @Override
    public CharSequence orderId() {
        return inbound.orderId;
    }

    @Override
    public OrderStatus status() {
        return inbound.status;
    }

    @Override
    public long filledUnits() {
        return inbound.filledUnits;
    }

    @Override
    public @Nullable ErrorCode errorCode() {
        return inbound.errorCode;
    }

    @Override
    public long venueCode() {
        return inbound.venueCode;
    }

    @Override
    public long retryAfterMs() {
        return inbound.retryAfterMs;
    }

    @Override
    public CharSequence message() {
        return inbound.message;
    }

    @Override
    public @Nullable Throwable cause() {
        return cause;
    }

    @Override
    public ByteBuffer payload() {
        if (viewed != source) {
            viewed = source;
            view = ByteBuffer.wrap(source).asReadOnlyBuffer();
        }
        return view.limit(inbound.payloadOffset + inbound.payloadLength).position(inbound.payloadOffset);
    }

    @Override
    public OrderAck toAck() {
        if (inbound.outcome != Outcome.ACCEPTED || symbol.isEmpty()) {
            throw new IllegalStateException("this is not an accepted reply to a request about one order");
        }
        return new OrderAck(
                symbol,
                inbound.orderId.toString(),
                inbound.clientOrderId.toString(),
                inbound.status,
                FillLog.decimal(inbound.filledUnits));
    }
}

package io.lxdesk.threshold.internal.rpc;

import io.lxdesk.Order;
import io.lxdesk.OrderType;
import io.lxdesk.Side;
import io.lxdesk.TimeInForce;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.SignRequest;
import io.lxdesk.threshold.internal.codec.In;
import io.lxdesk.threshold.internal.codec.Out;
import io.lxdesk.threshold.internal.math.Hash;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thing to sign with ECDSA.
 *
 * @param digest for an order, only a claim: it picks among the digests that the node works out for itself
 * @param order null for a bare digest
 */
@SuppressWarnings("ArrayRecordComponent") // It only carries them.
public record SigningItem(
        String requestId, byte[] digest, @Nullable Order order, long nonce, long expiryMs) {
    public static SigningItem of(SignRequest request) {
        byte[] digest = request.message().digest();
        return request.message() instanceof OrderMessage message
                ? new SigningItem(request.id(), digest, message.order(), message.nonce(), message.expiryMs())
                : new SigningItem(request.id(), digest, null, 0, 0);
    }

    public void write(Out out) {
        out.text(requestId)
                .sized(digest)
                .i64(nonce)
                .i64(expiryMs)
                .optional(
                        order,
                        (fields, to) -> to.text(fields.symbol())
                                .text(fields.side().name())
                                // No signature covers an expiry, so the node must take the order as good for ever.
                                .text((fields.timeInForce() == TimeInForce.GTD ? TimeInForce.GTC : fields.timeInForce())
                                        .name())
                                .text(fields.type().name())
                                .i64(fields.priceUnits())
                                .i64(fields.quantityUnits()));
    }

    public static List<SigningItem> readAll(In in) {
        List<SigningItem> items = in.list(SigningHeader.MAX_BATCH, SigningItem::read);
        if (items.isEmpty()) {
            throw new IllegalArgumentException("there is nothing to sign");
        }
        return items;
    }

    private static SigningItem read(In in) {
        String requestId = in.text();
        byte[] digest = in.sized();
        long nonce = in.i64();
        long expiryMs = in.i64();
        if (digest.length != Hash.SIZE) {
            throw new IllegalArgumentException("a digest has 32 bytes, not " + digest.length);
        }
        return new SigningItem(requestId, digest, in.optional(SigningItem::readOrder), nonce, expiryMs);
    }

    private static Order readOrder(In in) {
        String symbol = in.text();
        Side side = Side.valueOf(in.text());
        TimeInForce timeInForce = TimeInForce.valueOf(in.text());
        OrderType type = OrderType.valueOf(in.text());
        long price = in.i64();
        long quantity = in.i64();
        Order order = switch (type) {
            case LIMIT -> Order.limitUnits(symbol, side, price, quantity);
            case MARKET -> Order.marketUnits(symbol, side, quantity);
            case STOP_LIMIT, STOP_MARKET -> throw new IllegalArgumentException("no scheme signs stop orders");
        };
        return order.withTimeInForce(timeInForce);
    }
}

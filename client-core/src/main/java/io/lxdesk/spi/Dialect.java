package io.lxdesk.spi;

import io.lxdesk.Credentials;
import io.lxdesk.Order;
import io.lxdesk.OrderBook;
import io.lxdesk.OrderRef;
import io.lxdesk.RateBudget;
import io.lxdesk.RawRequest;
import io.lxdesk.signing.OrderMessage;
import io.lxdesk.signing.OrderScheme;
import io.lxdesk.signing.Signature;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Everything that is specific to one venue protocol. Implementations are immutable: any thread may call them.
 *
 * <p>The {@code encode} methods append a request without its id, and {@link #seal} adds the id last, so that a
 * pre-signed order's bytes can be made long before. Those on the order path must not allocate.
 */
public interface Dialect {
    String name();

    /** How many connections one client may hold, over all endpoints. */
    int maxConnections(boolean loggedIn);

    /**
     * Returns how orders are signed.
     *
     * @throws IllegalArgumentException if they cannot be, saying why
     */
    OrderScheme orderScheme();

    /** How many subscriptions one connection may hold. */
    int maxSubscriptions();

    /** The limits that the venue documents. */
    RateBudget rateBudget();

    /** Says what the dialect cannot express about this order, or returns null if it can be sent as it is. */
    @Nullable
    String unsupported(Order order, boolean signed);

    /** Says what a raw call to this method can do. A method that the dialect does not know is {@link Effect#TRADE}. */
    Effect effectOf(String method);

    /** The requests that are off the order path. */
    Queries queries();

    void encodePlace(Order order, CharSequence clientOrderId, WireBuffer out);

    void encodeSignedPlace(OrderMessage message, Signature signature, CharSequence clientOrderId, WireBuffer out);

    /** Asks that the order with this id take the price and quantity of {@code amended}. */
    void encodeAmend(Order amended, CharSequence clientOrderId, WireBuffer out);

    void encodeSignedAmend(OrderMessage amended, Signature signature, CharSequence clientOrderId, WireBuffer out);

    void encodeCancel(OrderRef order, WireBuffer out);

    void encodeGetOrder(OrderRef order, WireBuffer out);

    void encodeRequest(RawRequest request, WireBuffer out);

    /** Completes the one request in the buffer with its id, which is above zero and below 2<sup>53</sup>. */
    void seal(long requestId, WireBuffer out);

    /** Adds a signature to the one sealed request in the buffer. */
    void signRequest(Credentials.Ed25519 key, long nowMs, WireBuffer out);

    /** Makes the function that gives the venue's checksum of one book. One thread calls it at a time. */
    ToLongFunction<OrderBook> newBookChecksum();

    /** Makes the decoder for one socket. */
    Decoder newDecoder();

    /** What a raw request can do at the venue. */
    enum Effect {
        /** It reads what anyone may see. */
        PUBLIC,
        /** It reads the account. */
        READ,
        CANCEL,
        /** It may add to the desk's risk, so a policy forbids it. */
        TRADE,
        /** It changes the connection's login or subscriptions, which belong to the client. */
        SESSION
    }

    /** Reads one socket's messages. Only that socket's I/O thread calls it. */
    interface Decoder {
        /**
         * Fills a cleared {@code out} from one message.
         *
         * @return false if the message is not well formed, in which case {@code out} means nothing
         */
        boolean decode(byte[] bytes, int offset, int length, Inbound out);
    }
}

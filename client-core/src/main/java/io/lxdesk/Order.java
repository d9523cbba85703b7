package io.lxdesk;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What to trade. Immutable and checked on creation: bad values throw {@link IllegalArgumentException}. Any thread may
 * use one, and placing the same instance twice makes two orders.
 */
public final class Order {
    private static final int MAX_TEXT_LENGTH = 64;

    private final String symbol;
    private final Side side;
    private final OrderType type;
    private final long priceUnits;
    private final long quantityUnits;
    private final TimeInForce timeInForce;
    private final @Nullable String clientOrderId;

    private Order(
            String symbol,
            Side side,
            OrderType type,
            long priceUnits,
            long quantityUnits,
            TimeInForce timeInForce,
            @Nullable String clientOrderId) {
        if (type == OrderType.LIMIT && priceUnits <= 0) {
            throw new IllegalArgumentException("price must be above zero, not " + Amounts.format(priceUnits));
        }
        if (quantityUnits <= 0) {
            throw new IllegalArgumentException("quantity must be above zero, not " + Amounts.format(quantityUnits));
        }
        this.symbol = checkText("symbol", symbol);
        this.side = requireNonNull(side, "side");
        this.type = type;
        this.priceUnits = priceUnits;
        this.quantityUnits = quantityUnits;
        this.timeInForce = requireNonNull(timeInForce, "timeInForce");
        this.clientOrderId = clientOrderId;
    }

    /** A limit order that rests until cancelled, from plain decimals such as {@code "50000.25"}. */
    public static Order limit(String symbol, Side side, String price, String quantity) {
        return limitUnits(symbol, side, Amounts.parse(price), Amounts.parse(quantity));
    }

    /** A limit order that rests until cancelled. */
    public static Order limit(String symbol, Side side, BigDecimal price, BigDecimal quantity) {
        return limitUnits(symbol, side, Amounts.toUnits(price), Amounts.toUnits(quantity));
    }

    /** A limit order that rests until cancelled, from {@link Amounts} units. */
    public static Order limitUnits(String symbol, Side side, long priceUnits, long quantityUnits) {
        return new Order(symbol, side, OrderType.LIMIT, priceUnits, quantityUnits, TimeInForce.GTC, null);
    }

    /** A market order that takes what is there. */
    public static Order market(String symbol, Side side, String quantity) {
        return marketUnits(symbol, side, Amounts.parse(quantity));
    }

    /** A market order that takes what is there. */
    public static Order market(String symbol, Side side, BigDecimal quantity) {
        return marketUnits(symbol, side, Amounts.toUnits(quantity));
    }

    /** A market order that takes what is there, from {@link Amounts} units. */
    public static Order marketUnits(String symbol, Side side, long quantityUnits) {
        return new Order(symbol, side, OrderType.MARKET, 0, quantityUnits, TimeInForce.IOC, null);
    }

    public Order withTimeInForce(TimeInForce value) {
        return new Order(symbol, side, type, priceUnits, quantityUnits, value, clientOrderId);
    }

    /** Names the order. Without a name the client makes one, and reports it with every outcome. */
    public Order withClientOrderId(String id) {
        return new Order(symbol, side, type, priceUnits, quantityUnits, timeInForce, checkText("client order id", id));
    }

    public String symbol() {
        return symbol;
    }

    public Side side() {
        return side;
    }

    public OrderType type() {
        return type;
    }

    /** Zero for a market order. */
    public BigDecimal price() {
        return Amounts.toDecimal(priceUnits);
    }

    /** Zero for a market order. */
    public long priceUnits() {
        return priceUnits;
    }

    public BigDecimal quantity() {
        return Amounts.toDecimal(quantityUnits);
    }

    public long quantityUnits() {
        return quantityUnits;
    }

    public TimeInForce timeInForce() {
        return timeInForce;
    }

    public @Nullable String clientOrderId() {
        return clientOrderId;
    }

    // Half a surrogate pair has no UTF-8 form, so what is signed could differ from what is sent.
    static String checkText(String what, String text) {
        if (text.isEmpty() || text.length() > MAX_TEXT_LENGTH) {
            throw new IllegalArgumentException(what + " must have 1 to " + MAX_TEXT_LENGTH + " characters");
        }
        for (int i = 0; i < text.length(); ) {
            int c = text.codePointAt(i);
            if (Character.isISOControl(c) || (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE)) {
                throw new IllegalArgumentException(what + " has an unprintable character at position " + (i + 1));
            }
            i += Character.charCount(c);
        }
        return text;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Order that
                && symbol.equals(that.symbol)
                && side == that.side
                && type == that.type
                && priceUnits == that.priceUnits
                && quantityUnits == that.quantityUnits
                && timeInForce == that.timeInForce
                && Objects.equals(clientOrderId, that.clientOrderId);
    }

    @Override
    public int hashCode() {
        return Objects.hash(symbol, side, type, priceUnits, quantityUnits, timeInForce, clientOrderId);
    }

    @Override
    public String toString() {
        return side.name().toLowerCase(Locale.ROOT) + " " + Amounts.format(quantityUnits) + " " + symbol + " at "
                + (type == OrderType.MARKET ? "market" : Amounts.format(priceUnits));
    }
}

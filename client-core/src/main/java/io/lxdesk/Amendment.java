package io.lxdesk;

import static java.util.Objects.requireNonNull;

/** A new price or quantity for a live order. Immutable; any thread may use one. */
public final class Amendment {
    private final OrderRef order;
    private final long priceUnits;
    private final long quantityUnits;

    private Amendment(OrderRef order, long priceUnits, long quantityUnits) {
        this.order = order;
        this.priceUnits = priceUnits;
        this.quantityUnits = quantityUnits;
    }

    /** Changes nothing yet: give it a price, a quantity or both. */
    public static Amendment of(OrderRef order) {
        return new Amendment(requireNonNull(order), 0, 0);
    }

    public Amendment withPrice(String price) {
        return withPriceUnits(Amounts.parse(price));
    }

    public Amendment withPriceUnits(long units) {
        return new Amendment(order, Order.positive("price", units), quantityUnits);
    }

    /** The new total, with what has been filled. */
    public Amendment withQuantity(String quantity) {
        return withQuantityUnits(Amounts.parse(quantity));
    }

    /** The new total, with what has been filled. */
    public Amendment withQuantityUnits(long units) {
        return new Amendment(order, priceUnits, Order.positive("quantity", units));
    }

    public OrderRef order() {
        return order;
    }

    /** Zero if the price stays. */
    public long priceUnits() {
        return priceUnits;
    }

    /** Zero if the quantity stays. */
    public long quantityUnits() {
        return quantityUnits;
    }
}

package io.lxdesk.sandbox.internal.venue;

import io.lxdesk.sandbox.internal.venue.Refusal.Reason;
import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A traded pair and the steps its prices and quantities move in. */
public record Market(String symbol, String base, String quote, BigDecimal tickSize, BigDecimal lotSize) {
    public static final BigDecimal MAX_SIZE = new BigDecimal("10000000000");

    private static final Pattern PAIR = Pattern.compile("([^-/\\s]+)[-/]([^-/\\s]+)");

    /** Throws {@link IllegalArgumentException} naming the argument that is wrong. */
    public static Market of(String symbol, String tickSize, String lotSize) {
        Matcher pair = PAIR.matcher(symbol);
        if (!pair.matches() || pair.group(1).equals(pair.group(2))) {
            throw new IllegalArgumentException("symbol must name two assets, as BTC-USD does: " + symbol);
        }
        return new Market(symbol, pair.group(1), pair.group(2), step("tickSize", tickSize), step("lotSize", lotSize));
    }

    private static BigDecimal step(String name, String text) {
        return Amounts.parse(text)
                .filter(step -> step.signum() > 0)
                .orElseThrow(() -> new IllegalArgumentException(
                        name + " must be a positive decimal with at most 8 decimals: " + text));
    }

    void checkPrice(String name, BigDecimal price) {
        requireMultiple(Reason.BAD_PRICE, name, price, "tick size", tickSize);
    }

    void checkQuantity(BigDecimal quantity) {
        requireMultiple(Reason.BAD_QUANTITY, "quantity", quantity, "lot size", lotSize);
        if (quantity.compareTo(MAX_SIZE) > 0) {
            throw new Refusal(Reason.BAD_QUANTITY, "quantity is above the maximum of " + MAX_SIZE);
        }
    }

    /** The asset that an order on this side gives up. */
    String spentBy(Side side) {
        return side == Side.BUY ? quote : base;
    }

    private void requireMultiple(Reason reason, String name, BigDecimal value, String stepName, BigDecimal step) {
        if (value.signum() <= 0 || value.remainder(step).signum() != 0) {
            throw new Refusal(
                    reason,
                    "%s %s is not a positive multiple of the %s %s of %s"
                            .formatted(name, Amounts.format(value), stepName, Amounts.format(step), symbol));
        }
    }
}

package io.lxdesk.sandbox.internal.venue;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;

/** The text form of prices and quantities. */
public final class Amounts {
    public static final int DECIMALS = 8;

    private static final Pattern PLAIN = Pattern.compile("[0-9]{1,20}(\\.[0-9]{1," + DECIMALS + "})?");

    private Amounts() {}

    /** Empty unless the text is digits with at most eight decimals, without sign or exponent. */
    public static Optional<BigDecimal> parse(String text) {
        return PLAIN.matcher(text).matches() ? Optional.of(new BigDecimal(text)) : Optional.empty();
    }

    /** A plain decimal without trailing zeros. */
    public static String format(BigDecimal amount) {
        return amount.stripTrailingZeros().toPlainString();
    }
}

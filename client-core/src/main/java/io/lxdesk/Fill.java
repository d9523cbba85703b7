package io.lxdesk;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * One execution of one of the account's orders. Immutable; any thread may use one.
 *
 * @param tradeId empty if the venue showed that the quantity had traded, and did not list the trades
 * @param price empty if the venue gave none
 * @param feeCurrency empty if the venue gave none
 */
public record Fill(
        String tradeId,
        BigDecimal quantity,
        Optional<BigDecimal> price,
        Optional<BigDecimal> fee,
        String feeCurrency,
        Liquidity liquidity) {
    /** Whether the order was resting or arriving when it traded. */
    public enum Liquidity {
        MAKER,
        TAKER,
        UNREPORTED
    }
}

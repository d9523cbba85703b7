package io.lxdesk.cli;

import io.lxdesk.Amounts;
import io.lxdesk.LxClient;
import io.lxdesk.Market;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine.Command;

/** {@code markets}. */
@Command(name = "markets", description = "Lists the venue's markets and their rules.")
final class MarketsCommand extends QueryCommand<Market> {
    MarketsCommand() {
        super("markets", Access.PUBLIC);
    }

    @Override
    Function<LxClient, List<Market>> query() {
        return LxClient::markets;
    }

    @Override
    Table<Market> table() {
        return new Table<Market>()
                .text("symbol", Market::symbol)
                .optionalAmount("tickSize", market -> rule(market.tickUnits()))
                .optionalAmount("lotSize", market -> rule(market.lotUnits()))
                .optionalAmount("minQuantity", market -> rule(market.minQuantityUnits()))
                .optionalAmount("maxQuantity", market -> rule(market.maxQuantityUnits()));
    }

    private static Optional<BigDecimal> rule(long units) {
        return units == 0 ? Optional.empty() : Optional.of(Amounts.toDecimal(units));
    }
}

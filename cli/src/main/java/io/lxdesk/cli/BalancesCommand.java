package io.lxdesk.cli;

import io.lxdesk.Balance;
import io.lxdesk.LxClient;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;

/** {@code balances}. */
@Command(name = "balances", description = "Lists what the account holds of each asset.")
final class BalancesCommand extends QueryCommand<Balance> {
    BalancesCommand() {
        super("balances", Access.ACCOUNT);
    }

    @Override
    Function<LxClient, List<Balance>> query() {
        return LxClient::balances;
    }

    @Override
    Table<Balance> table() {
        return new Table<Balance>()
                .text("asset", Balance::asset)
                .amount("total", Balance::total)
                .amount("available", Balance::available)
                .amount("locked", Balance::locked);
    }
}

package io.lxdesk.cli;

import io.lxdesk.LxClient;
import io.lxdesk.Position;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Command;

/** {@code positions}. */
@Command(name = "positions", description = "Lists the account's positions. A short one's quantity is negative.")
final class PositionsCommand extends QueryCommand<Position> {
    PositionsCommand() {
        super("positions", Access.ACCOUNT);
    }

    @Override
    Function<LxClient, List<Position>> query() {
        return LxClient::positions;
    }

    @Override
    Table<Position> table() {
        return new Table<Position>()
                .text("symbol", Position::symbol)
                .amount("quantity", Position::quantity)
                .optionalAmount("entryPrice", Position::entryPrice)
                .optionalAmount("markPrice", Position::markPrice)
                .optionalAmount("unrealizedPnl", Position::unrealizedPnl)
                .optionalAmount("liquidationPrice", Position::liquidationPrice)
                .optionalAmount("margin", Position::margin)
                .optionalAmount("leverage", Position::leverage);
    }
}

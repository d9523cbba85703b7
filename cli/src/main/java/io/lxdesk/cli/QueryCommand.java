package io.lxdesk.cli;

import io.lxdesk.ErrorCode;
import io.lxdesk.LxClient;
import io.lxdesk.LxException;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Mixin;

/** A command that asks the venue for one list and prints it. It opens no wallet, policy or journal. */
abstract class QueryCommand<T> extends Action {
    @Mixin
    VenueOptions venue = new VenueOptions();

    private final String noun;
    private final Access access;

    QueryCommand(String noun, Access access) {
        this.noun = noun;
        this.access = access;
    }

    /** Called before anything is opened, so that a bad flag costs no connection. */
    abstract Function<LxClient, List<T>> query();

    abstract Table<T> table();

    @Override
    public Integer call() throws InterruptedException {
        Function<LxClient, List<T>> query = query();
        List<T> rows;
        try (Desk desk = venue.open(console, access)) {
            rows = new Pacer(console).ask(() -> query.apply(desk.client));
        } catch (LxException e) {
            if (e.code() != ErrorCode.AUTHENTICATION_FAILED) {
                throw e;
            }
            console.error(e.getMessage() + "; check "
                    + (venue.config == null
                            ? "LX_API_KEY and LX_API_SECRET, or LX_API_TOKEN"
                            : "credentials in " + venue.config));
            return Exit.NO_CONNECTION;
        }
        if (venue.json) {
            console.json(table().toJson(rows));
        } else if (rows.isEmpty()) {
            console.progress("No " + noun + ".");
        } else {
            table().toLines(rows).forEach(console::result);
        }
        return Exit.DONE;
    }
}

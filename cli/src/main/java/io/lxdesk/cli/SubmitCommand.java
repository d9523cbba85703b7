package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.lxdesk.LxException;
import io.lxdesk.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/**
 * {@code order submit}. A file is one intention, such as both legs of a hedge, so it is sent only if all of it passes.
 */
@Command(
        name = "submit",
        description = "Checks a whole CSV file of orders, then places them in turn.",
        sortOptions = false)
final class SubmitCommand extends Action {
    @Parameters(
            paramLabel = "FILE.csv",
            description = "Columns symbol,side,price,quantity; optional type,time_in_force,client_order_id.")
    Path file = Path.of("");

    @Mixin
    VenueOptions venue = new VenueOptions();

    private final ArrayNode reports = JsonNodeFactory.instance.arrayNode();
    private final List<Outcome> outcomes = new ArrayList<>();
    private int exitCode = Exit.DONE;

    @Override
    public Integer call() throws InterruptedException {
        List<OrderFile.Row> rows = OrderFile.read(file);
        try (Desk desk = venue.open(console)) {
            List<Optional<LxException>> refusals =
                    desk.check(rows.stream().map(OrderFile.Row::order).toList());
            if (refusals.stream().anyMatch(Optional::isPresent)) {
                refuse(rows, refusals);
            } else {
                send(rows, new Sender(desk.client, console));
            }
        } finally {
            // Whatever went wrong, the user must learn what was sent.
            if (venue.json && !reports.isEmpty()) {
                console.json(reports);
            }
        }
        return exitCode;
    }

    private void refuse(List<OrderFile.Row> rows, List<Optional<LxException>> refusals) {
        for (int i = 0; i < rows.size(); i++) {
            String what = rows.get(i).order().toString();
            if (refusals.get(i).isPresent()) {
                report(rows.get(i), OrderReport.failed(what, refusals.get(i).orElseThrow()));
            } else if (venue.json) {
                report(rows.get(i), OrderReport.notSent(what, "another order in the file was refused"));
            }
        }
        long refused = refusals.stream().filter(Optional::isPresent).count();
        console.error(file + ": nothing was sent, because " + refused + " of " + Words.count(rows.size(), "order")
                + " would be refused");
    }

    private void send(List<OrderFile.Row> rows, Sender sender) throws InterruptedException {
        String stopped = null;
        for (OrderFile.Row row : rows) {
            OrderReport report = stopped == null
                    ? sender.place(row.order())
                    : OrderReport.notSent(row.order().toString(), stopped);
            report(row, report);
            // A rejection is about one order. Anything else means that the desk or the link is not as it was checked.
            if (stopped == null && report.outcome() != Outcome.ACCEPTED && report.outcome() != Outcome.REJECTED) {
                stopped = "stopped after line " + row.line();
            }
        }
        console.progress(Stream.of(Outcome.values())
                .filter(outcomes::contains)
                .map(outcome -> Collections.frequency(outcomes, outcome) + " " + Words.of(outcome))
                .collect(Collectors.joining(", ", file + ": ", ".")));
    }

    private void report(OrderFile.Row row, OrderReport report) {
        outcomes.add(report.outcome());
        exitCode = Math.max(exitCode, report.exitCode());
        if (venue.json) {
            reports.addObject().put("line", row.line()).setAll(report.json());
        } else {
            console.result("line " + row.line() + ": " + report.text());
        }
    }
}

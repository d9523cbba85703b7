package io.lxdesk.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.lxdesk.LxException;
import io.lxdesk.Outcome;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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
            description = "Columns symbol,side,price,quantity; optional type, stop_price,"
                    + " time_in_force, expires_at, post_only, reduce_only and client_order_id.")
    Path file = Path.of("");

    @Mixin
    VenueOptions venue = new VenueOptions();

    private final Map<String, Integer> verdicts = new LinkedHashMap<>();
    private int exitCode = Exit.DONE;

    @Override
    public Integer call() throws InterruptedException {
        List<OrderFile.Row> rows = OrderFile.read(file);
        try (Desk desk = venue.open(console, Access.TRADE)) {
            List<Optional<LxException>> refusals =
                    desk.check(rows.stream().map(OrderFile.Row::order).toList());
            if (refusals.stream().anyMatch(Optional::isPresent)) {
                refuse(rows, refusals);
            } else {
                send(rows, new Sender(desk, console));
            }
        } finally {
            if (venue.json && !verdicts.isEmpty()) {
                console.result("]");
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
            if (stopped != null) {
                continue;
            }
            console.rescue("line " + row.line() + ": " + report.text());
            // A rejection is about one order. Anything else means that the desk or the link is not as it was checked.
            boolean answered = report.outcome() == Outcome.ACCEPTED || report.outcome() == Outcome.REJECTED;
            if (!answered || console.out.checkError()) {
                stopped =
                        (report.outcome() == Outcome.REFUSED ? "stopped at line " : "stopped after line ") + row.line();
            }
        }
        console.progress(verdicts.entrySet().stream()
                .map(verdict -> verdict.getValue() + " " + verdict.getKey())
                .collect(Collectors.joining(", ", file + ": ", stopped == null ? "." : "; " + stopped + ".")));
    }

    private void report(OrderFile.Row row, OrderReport report) {
        if (venue.json) {
            // Written as it happens, so that even a killed command leaves what it knew.
            ObjectNode entry = JsonNodeFactory.instance.objectNode().put("line", row.line());
            console.jsonLine(verdicts.isEmpty() ? "[" : ",", entry.setAll(report.json()));
        } else {
            console.result("line " + row.line() + ": " + report.text());
        }
        verdicts.merge(report.verdict(), 1, Integer::sum);
        exitCode = Math.max(exitCode, report.exitCode());
    }
}
